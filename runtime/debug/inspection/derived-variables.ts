// Works out variables such as `size_t row = it.get_global_id(0)` without running the work-item, from the kernel IR.
import { viewOf } from '../../base/bytes';
import { getOrAdd } from '../../base/maps';
import { dominatorsOf } from '../../compiler/kernel/control-flow';
import {
  type DeclaredVariable,
  type Position,
  SIZE_OF,
  type Scalar,
  type Value as IrValue,
  type ValueType,
  type Variable,
} from '../../compiler/kernel/ir';
import type { Launch } from '../../compiler/kernel/launch';
import { numberOf, rootOf } from '../../compiler/kernel/leaves';
import { evaluatorOf, isMathFunction, readScalar } from '../../compiler/kernel/operators';
import type { SourceType } from '../../compiler/llvm/source-type';
import { ID_QUERIES } from '../expressions/id-queries';
import { type InstructionSite, mapOf } from '../places/kernel-map';
import { SIZE, isClass, isFloating } from '../values/builtin-types';
import { inlineElements } from '../values/library-types';
import { type Value, convert, numberValue } from '../values/value';
import { QUERY_ANSWERS, type WorkItemIds } from '../places/work-item-ids';

export type Derivation<Result = Value> = (ids: WorkItemIds) => Result;

interface Write extends InstructionSite {
  readonly offset: number;
  readonly size: number;
}

/** How far a pointer is from its root, where that is constant. */
function offsetOf(pointer: IrValue): number {
  if (pointer.kind === 'subscript') return offsetOf(pointer.operands[0]);
  return pointer.kind === 'offset' ? offsetOf(pointer.operands[0]) + (numberOf(pointer.operands[1]) ?? NaN) : 0;
}

function variableOf(pointer: IrValue): Variable | undefined {
  const root = rootOf(pointer);
  return root.kind === 'address' && root.variable.space === 'private' ? root.variable : undefined;
}

/**
 * A variable can be derived where its address goes nowhere, one block has all its writes, and what that block
 * stores is computed from ids, captures and other such variables.
 */
export class DerivedVariables {
  private readonly writes = new Map<Variable, Write[]>();
  private readonly escaped = new Set<Variable>();
  private readonly sites = new Map<IrValue, InstructionSite>();
  private readonly known = new Map<IrValue, Derivation<Scalar> | undefined>();
  private readonly dominators: ReturnType<typeof dominatorsOf>;

  constructor(
    private readonly launch: Launch,
    private readonly closure: Uint8Array,
  ) {
    const lowered = launch.kernel.lower('debuggable');
    this.dominators = dominatorsOf(lowered);
    for (const block of lowered.blocks) {
      for (const instruction of block.instructions) this.note({ block, instruction });
    }
  }

  /** How to get the value that the variable has at `position`, if its work-item's ids decide that. */
  of(variable: DeclaredVariable, position: Position): Derivation | undefined {
    const { type: declared, storage, offset, indirect } = variable;
    const type = declared.kind === 'pointer' && declared.reference ? declared.target : declared;
    if (type.kind === 'record' && ID_QUERIES.has(type.template))
      return this.isOwn(variable, position) ? () => ({ kind: 'handle', type }) : undefined;
    const site = mapOf(this.launch.kernel).siteOf(position);
    if (!site || indirect || type !== declared) return undefined;
    if (isClass(type, 'sycl::id', 'sycl::range'))
      return this.index(type, (at) => this.stored(storage, offset + at, 'i32', site));
    if (type.kind !== 'scalar' && type.kind !== 'enum') return undefined;
    const scalar = this.stored(storage, offset, `${isFloating(type) ? 'f' : 'i'}${8 * type.size}` as ValueType, site);
    return scalar && ((ids) => numberValue(type, convert(scalar(ids), type)));
  }

  /** Whether an item or a group is certainly the work-item's own, and no copy of another's. */
  private isOwn({ type, storage, parameter }: DeclaredVariable, position: Position): boolean {
    return isClass(type, 'sycl::item') || storage.hasOwnIds === true || (parameter && !position.call.caller);
  }

  private index(type: SourceType, wordAt: (offset: number) => Derivation<Scalar> | undefined): Derivation | undefined {
    const { element, offset, count } = inlineElements(type)!;
    const words = Array.from({ length: count }, (_, index) => wordAt(offset + index * element.size));
    if (words.includes(undefined)) return undefined;
    return (ids) => ({
      kind: 'list',
      type,
      elements: words.map((word) => numberValue(SIZE, convert(word!(ids), SIZE))),
    });
  }

  private note(site: InstructionSite): void {
    const { instruction } = site;
    const { kind, operands } = instruction;
    this.sites.set(instruction, site);
    operands.forEach((operand, index) => {
      const variable = operand.type === 'ptr' ? variableOf(operand) : undefined;
      const harmless = kind === 'load' || kind === 'offset' || kind === 'subscript' || (kind === 'copy' && index === 1);
      if (!variable || harmless || (kind === 'fill' && operands[1].kind === 'undefined')) return;
      const size =
        kind === 'store'
          ? SIZE_OF[operands[1].type as ValueType]
          : kind === 'copy' || kind === 'fill'
            ? numberOf(operands[2])
            : undefined;
      const offset = offsetOf(operand);
      if (index !== 0 || size === undefined || Number.isNaN(offset)) this.escaped.add(variable);
      else this.writes.set(variable, [...(this.writes.get(variable) ?? []), { ...site, offset, size }]);
    });
  }

  /** What a load of these bytes would give at `reader`. */
  private stored(
    variable: Variable,
    offset: number,
    type: ValueType,
    reader: InstructionSite,
  ): Derivation<Scalar> | undefined {
    const end = offset + SIZE_OF[type];
    const writes =
      this.writes.get(variable)?.filter((each) => each.offset < end && offset < each.offset + each.size) ?? [];
    const block = writes[0]?.block;
    if (!block || this.escaped.has(variable) || writes.some((each) => each.block !== block)) return undefined;
    if (!this.dominators.dominates(block, reader.block)) return undefined;
    const limit = block === reader.block ? block.instructions.indexOf(reader.instruction) : Infinity;
    const write = writes.findLast(({ instruction }) => block.instructions.indexOf(instruction) < limit);
    if (!write || write.offset > offset || write.offset + write.size < end) return undefined;
    const { kind, operands } = write.instruction;
    if (kind === 'copy') return this.loaded(operands[1], offset - write.offset, type, write);
    return kind === 'store' && operands[1].type === type ? this.scalar(operands[1]) : undefined;
  }

  private loaded(
    pointer: IrValue,
    further: number,
    type: ValueType,
    reader: InstructionSite,
  ): Derivation<Scalar> | undefined {
    const offset = offsetOf(pointer) + further;
    if (Number.isNaN(offset)) return undefined;
    if (rootOf(pointer).kind === 'closure') return this.captured(type, offset);
    const variable = variableOf(pointer);
    return variable && this.stored(variable, offset, type, reader);
  }

  private captured(type: ValueType, offset: number): Derivation<Scalar> | undefined {
    if (offset < 0 || offset + SIZE_OF[type] > this.closure.length) return undefined;
    const scalar = readScalar(viewOf(this.closure), offset, type);
    return () => scalar;
  }

  private scalar(value: IrValue): Derivation<Scalar> | undefined {
    return getOrAdd(this.known, value, () => this.compile(value));
  }

  private compile(value: IrValue): Derivation<Scalar> | undefined {
    const type = value.type as ValueType;
    switch (value.kind) {
      case 'constant':
        return () => value.value;
      case 'argument':
        return this.captured(type, value.offset);
      case 'query':
        return (ids) => QUERY_ANSWERS[value.query](ids, value.dimension);
      case 'load':
        return this.loaded(value.operands[0], 0, type, this.sites.get(value)!);
      case 'select': {
        const [test, then, otherwise] = value.operands.map((operand) => this.scalar(operand));
        return test && then && otherwise && ((ids) => (test(ids) ? then : otherwise)(ids));
      }
      case 'compute': {
        const [left, right] = [this.scalar(value.operands[0]), this.scalar(value.operands.at(-1)!)];
        if (!left || !right || isMathFunction(value.operator)) return undefined;
        const evaluate = evaluatorOf(value.operator, value.operands[0].type as ValueType, type);
        return value.operands.length === 1 ? (ids) => evaluate(left(ids), 0) : (ids) => evaluate(left(ids), right(ids));
      }
      default:
        return undefined;
    }
  }
}
