// Addresses as functions of a work-item's ids, with the arguments of one launch put in.
import type { Scalar } from '../../../compiler/kernel/ir';
import { evaluatorOf, isCast, isIntegerOperator } from '../../../compiler/kernel/operators';
import type { ControlBlock } from '../control-block';
import { queryAddress } from './placement';
import type { Input, Operand, Operation } from './program';

/** The low 32 bits of a value: a constant, then a factor for each of three local ids and three group ids. */
export type Affine = readonly number[];
export const [CONSTANT, LOCAL_ID, GROUP_ID] = [0, 1, 4];

const ZERO: Affine = [0, 0, 0, 0, 0, 0, 0];
const MAX_DEPTH = 64;
const KEEP_LOW_BITS = ['zext', 'sext', 'trunc'];

const isWordOrWide = ({ type }: Operand): boolean => type === 'i32' || type === 'i64';
const uniform = (value: Scalar): Affine =>
  ZERO.with(CONSTANT, typeof value === 'number' ? value | 0 : Number(BigInt.asIntN(32, value)));
const isUniform = (form: Affine): boolean => form.findLastIndex(Boolean) <= CONSTANT;
const scale = (form: Affine, factor: number): Affine => form.map((each) => Math.imul(each, factor));
const add = (left: Affine, right: Affine): Affine => left.map((each, at) => (each + right[at]) | 0);

export class AffineForms {
  private readonly known = new Map<Operand, Affine | undefined>();
  private readonly exact = new Map<Operand, Scalar | undefined>();

  /** The launch's closure and ranges must be in the control block. */
  constructor(
    private readonly definitions: ReadonlyMap<Operand, Operation & { kind: 'compute' }>,
    private readonly control: ControlBlock,
  ) {}

  /** Nothing where the value depends on memory, a loop or a branch, or is no sum of scaled ids. */
  of(operand: Operand, depth = 0): Affine | undefined {
    if (!isWordOrWide(operand) || depth > MAX_DEPTH) return undefined;
    if (operand.kind === 'constant') return uniform(operand.value);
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

  private ofComputation(
    { operator, operands, result }: Operation & { kind: 'compute' },
    depth: number,
  ): Affine | undefined {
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
    const value = isUniform(left) ? this.valueOf(result!) : undefined;
    return value === undefined ? undefined : uniform(value);
  }

  /** All the bits of a value that is the same throughout the launch. A quotient's low bits depend on high ones. */
  private valueOf(operand: Operand): Scalar | undefined {
    if (operand.kind === 'constant') return operand.value;
    const form = operand.kind === 'input' ? this.ofInput(operand) : undefined;
    if (operand.kind === 'input' && form && isUniform(form) && !operand.perItem) {
      const low = form[CONSTANT];
      return operand.type === 'i64'
        ? (BigInt(this.control.read(operand.address + 4) | 0) << 32n) + BigInt(low >>> 0)
        : low;
    }
    const definition = this.definitions.get(operand);
    if (!definition || this.exact.has(operand)) return this.exact.get(operand);
    const { operator, operands } = definition;
    const [left, right] = [operands[0], operands.at(-1)!].map((each) => this.valueOf(each));
    const isKnown = left !== undefined && right !== undefined && (isIntegerOperator(operator) || isCast(operator));
    this.exact.set(operand, isKnown ? evaluatorOf(operator, operands[0].type, operand.type)(left, right) : undefined);
    return this.exact.get(operand);
  }
}
