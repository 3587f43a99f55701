// Decides which variables can be split into scalars, and where.
import { elementOf, type LlvmType } from '../../llvm/types';
import {
  type Instruction,
  type KernelFunction,
  SIZE_OF,
  typeOf,
  type Value,
  type ValueType,
  type Variable,
} from '../ir';
import { constantOffset, numberOf } from '../leaves';
import { limbsOf, oddWidthOf } from '../limbs';

export interface Slice {
  readonly variable: Variable;
  readonly offset: number;
  readonly type: ValueType;
}

interface Span {
  readonly offset: number;
  readonly size: number;
  /** Absent for a copy or a fill. */
  readonly type?: ValueType;
}

/** A larger variable is an array that belongs in memory. */
const MAX_SLICES = 96;

/** The variable and the offset that a pointer names, where both are known. */
export function placeOf(pointer: Value): { variable: Variable; offset: number } | undefined {
  const { base, offset } = constantOffset(pointer);
  return base.kind === 'address' ? { variable: base.variable, offset } : undefined;
}

/** The slices of each candidate whose address goes only to accesses at known places. */
export function findSlices(
  kernel: KernelFunction,
  layoutOf: (variable: Variable) => LlvmType | undefined,
): Map<Variable, Slice[]> {
  const spans = new Map<Variable, Span[]>();
  const escaped = new Set<Variable>();
  for (const { instructions } of kernel.blocks) {
    for (const instruction of instructions) {
      if (instruction.kind === 'offset' && placeOf(instruction)) continue;
      instruction.operands.forEach((operand, index) => {
        const place = operand.type === 'ptr' ? placeOf(operand) : undefined;
        if (!place) return;
        const span = spanOf(instruction, index, place.offset);
        if (!span || span.offset < 0 || span.offset + span.size > place.variable.size) escaped.add(place.variable);
        else (spans.get(place.variable) ?? spans.set(place.variable, []).get(place.variable)!).push(span);
      });
    }
  }
  const result = new Map<Variable, Slice[]>();
  for (const [variable, accesses] of spans) {
    const layout = escaped.has(variable) || variable.size > MAX_SLICES * 8 ? undefined : layoutOf(variable);
    const slices = layout && slice(variable, layout, accesses);
    if (slices) result.set(variable, slices);
  }
  return result;
}

function spanOf(instruction: Instruction, operand: number, offset: number): Span | undefined {
  const { kind, operands } = instruction;
  if (kind === 'load' || (kind === 'store' && operand === 0)) {
    const type = typeOf(kind === 'load' ? instruction : operands[1]);
    return { offset, size: SIZE_OF[type], type };
  }
  const known =
    kind === 'copy' || (kind === 'fill' && (operands[1].kind === 'constant' || operands[1].kind === 'undefined'));
  const size = known ? numberOf(operands[2]) : undefined;
  return size === undefined ? undefined : { offset, size: size >>> 0 };
}

/** Scalar accesses set the slices. The declared fields fill in between them, and then padding does. */
function slice(variable: Variable, layout: LlvmType, accesses: readonly Span[]): Slice[] | undefined {
  const owners = new Array<Slice | undefined>(variable.size).fill(undefined);
  const edges = new Set(accesses.flatMap(({ offset, size }) => [offset, offset + size]));
  const claim = (offset: number, type: ValueType): boolean => {
    const end = offset + SIZE_OF[type];
    if (end > variable.size) return false;
    for (let at = offset; at < end; at++) if (owners[at] || (at > offset && edges.has(at))) return false;
    owners.fill({ variable, offset, type }, offset, end);
    return true;
  };

  // Bytes that are a number too must keep all their bits, which a narrowed pointer does not.
  for (const { offset, size, type } of accesses.toSorted(
    (a, b) => Number(a.type === 'ptr') - Number(b.type === 'ptr'),
  )) {
    const owner = owners[offset];
    if (type && !(owner ? owner.offset === offset && SIZE_OF[owner.type] === size : claim(offset, type)))
      return undefined;
  }
  if (owners.includes(undefined)) forEachScalar(layout, 0, claim);
  for (let offset = 0; offset < variable.size; offset++) {
    if (!owners[offset] && !(offset % 4 === 0 && claim(offset, 'i32'))) claim(offset, 'i8');
  }
  const slices = [...new Set(owners as Slice[])];
  return slices.length <= MAX_SLICES ? slices : undefined;
}

function forEachScalar(type: LlvmType, offset: number, visit: (offset: number, type: ValueType) => void): void {
  if (type.kind === 'struct' && /^%"?union\./.test(type.name ?? '')) {
    return forEachScalar(type.fields[0].type, offset, (at, each) => visit(at, each === 'ptr' ? 'i64' : each));
  }
  if (type.kind === 'pointer') visit(offset, 'ptr');
  else if (type.kind === 'integer' && oddWidthOf(type))
    for (const limb of limbsOf(type.bits)) visit(offset + limb.offset, limb.type);
  else if (type.kind === 'integer') visit(offset, `i${type.size * 8}` as ValueType);
  else if (type.kind === 'float' && (type.bits === 32 || type.bits === 64)) visit(offset, `f${type.bits}`);
  const count = type.kind === 'struct' ? type.fields.length : type.kind === 'array' ? type.count : 0;
  for (let index = 0; index < count; index++) {
    const element = elementOf(type, index)!;
    forEachScalar(element.type, offset + element.offset, visit);
  }
}
