// Addresses as functions of a work-item's ids, with the arguments of one launch put in.
import { evaluatorOf, isIntegerOperator } from '../../../compiler/kernel/operators';
import type { ControlBlock } from '../control-block';
import { queryAddress } from './placement';
import type { Input, Operand, Operation } from './program';

/** The low 32 bits of a value: a constant, then a factor for each of three local ids and three group ids. */
export type Affine = readonly number[];
export const [CONSTANT, LOCAL_ID, GROUP_ID] = [0, 1, 4];

const ZERO: Affine = [0, 0, 0, 0, 0, 0, 0];
const MAX_DEPTH = 64;
const KEEP_LOW_BITS = ['zext', 'sext', 'trunc', 'ptrtoint', 'inttoptr'];

const uniform = (value: number): Affine => ZERO.with(CONSTANT, value | 0);
const isUniform = (form: Affine): boolean => form.findLastIndex(Boolean) <= CONSTANT;
const scale = (form: Affine, factor: number): Affine => form.map((each) => Math.imul(each, factor));
const add = (left: Affine, right: Affine): Affine => left.map((each, at) => (each + right[at]) | 0);

export class AffineForms {
  private readonly known = new Map<Operand, Affine | undefined>();

  /** The launch's closure and ranges must be in the control block. */
  constructor(
    private readonly definitions: ReadonlyMap<Operand, Operation & { kind: 'compute' }>,
    private readonly control: ControlBlock,
  ) {}

  /** Nothing where the value depends on memory, a loop or a branch, or is no sum of scaled ids. */
  of(operand: Operand, depth = 0): Affine | undefined {
    if (!['i32', 'i64', 'ptr'].includes(operand.type) || depth > MAX_DEPTH) return undefined;
    if (operand.kind === 'constant') return uniform(Number(BigInt.asIntN(32, BigInt(operand.value))));
    if (operand.kind === 'input') return this.ofInput(operand);
    if (!this.known.has(operand)) {
      const definition = this.definitions.get(operand);
      this.known.set(operand, definition && this.ofComputation(definition, depth + 1));
    }
    return this.known.get(operand);
  }

  isZero(operand: Operand): boolean {
    return this.of(operand)?.every((factor) => factor === 0) ?? false;
  }

  private ofInput({ address, perItem }: Input): Affine | undefined {
    const { control } = this;
    for (let dimension = 0; dimension < 3; dimension++) {
      if (address === control.localIds[dimension]) return ZERO.with(LOCAL_ID + dimension, 1);
      if (address === queryAddress(control, 'group-id', dimension)) return ZERO.with(GROUP_ID + dimension, 1);
    }
    if (address !== control.linearIds) return perItem ? undefined : uniform(control.read(address));
    const [rows, columns] = [1, 2].map((dimension) => control.read(queryAddress(control, 'local-range', dimension)));
    return ZERO.toSpliced(LOCAL_ID, 3, rows * columns, columns, 1);
  }

  private ofComputation({ operator, operands }: Operation & { kind: 'compute' }, depth: number): Affine | undefined {
    const left = this.of(operands[0], depth);
    if (!left || KEEP_LOW_BITS.includes(operator)) return left;
    const right = operands.length === 2 ? this.of(operands[1], depth) : undefined;
    if (!right) return undefined;
    if (operator === 'add') return add(left, right);
    if (operator === 'sub') return add(left, scale(right, -1));
    if (operator === 'mul' && isUniform(left)) return scale(right, left[CONSTANT]);
    if (!isUniform(right)) return undefined;
    if (operator === 'mul') return scale(left, right[CONSTANT]);
    if (operator === 'shl' && right[CONSTANT] >>> 0 < 32) return scale(left, 1 << right[CONSTANT]);
    if (!isUniform(left) || !isIntegerOperator(operator) || !['i32', 'ptr'].includes(operands[0].type))
      return undefined;
    return uniform(evaluatorOf(operator, 'i32', 'i32')(left[CONSTANT], right[CONSTANT]) as number);
  }
}
