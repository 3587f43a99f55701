// A capture that host code has never written holds a mark. Its kernel gets a form in which that capture is uninitialised.
import { viewOf } from '../../../base/bytes';
import { getOrAdd } from '../../../base/maps';
import { type Part, partAt, sourceNameOf, type Step } from '../../../compiler/abi/closure';
import { UNWRITTEN_FILLER, UNWRITTEN_MARK } from '../../../compiler/abi/host-layout';
import { Builder } from '../../../compiler/kernel/builder';
import { cloneKernel } from '../../../compiler/kernel/clone';
import { type Instruction, SIZE_OF, typeOf, type Value, type Variable } from '../../../compiler/kernel/ir';
import type { LoweredKernel } from '../../../compiler/kernel/kernel';
import type { Launch } from '../../../compiler/kernel/launch';
import { leavesOf, rootOf } from '../../../compiler/kernel/leaves';
import type { SourceType } from '../../../compiler/llvm/source-type';
import type { HostShadows } from '../../../run/host-shadows';

export interface UnsetCapture {
  /** In the closure. */
  readonly offset: number;
  /** Its first word, or 0 if it is narrower. */
  readonly mark: number;
  readonly variable: Variable;
}

const scalars = new WeakMap<SourceType, Map<number, Part | undefined>>();

/** The scalar that starts at this offset. Padding is none, and a union's bytes may be any of its members'. */
function scalarAt(type: SourceType, offset: number): Part | undefined {
  const isUnion = ({ from }: Step): boolean =>
    from.kind === 'record' && from.members.filter((each) => each.offset === 0 && !each.base).length > 1;
  const known = getOrAdd(scalars, type, () => new Map<number, Part | undefined>());
  if (!known.has(offset)) {
    const part = partAt(type, offset);
    known.set(
      offset,
      part.offset === offset && part.type.kind !== 'record' && !part.path.some(isUnion) ? part : undefined,
    );
  }
  return known.get(offset);
}

export function findUnsetCaptures({ kernel, closure }: Launch, shadows: HostShadows): UnsetCapture[] {
  const found: UnsetCapture[] = [];
  if (!kernel.functionObject || !shadows.following) return found;
  const { type, offset: start } = kernel.functionObject;
  for (let offset = start; offset < start + type.size; offset++) {
    if (closure[offset] !== UNWRITTEN_FILLER && closure[offset] !== (UNWRITTEN_MARK & 0xff)) continue;
    const part = scalarAt(type, offset - start);
    if (!part) continue;
    const { size } = part.type;
    const mark = size < 4 ? 0 : viewOf(closure).getUint32(offset, true);
    const origin = shadows.originOfMark(mark);
    const isBool = part.type.kind === 'scalar' && part.type.encoding === 'bool';
    const isHalf = part.path.some(({ from }) => from.kind === 'record' && from.template === 'sycl::half');
    if (
      !origin &&
      !isBool &&
      !(isHalf && closure[offset] === UNWRITTEN_FILLER && closure[offset + 1] === UNWRITTEN_FILLER)
    )
      continue;
    const name = sourceNameOf(isHalf ? { ...part, path: part.path.slice(0, -1) } : part);
    found.push({ offset, mark, variable: { space: 'private', name, declaredAt: origin?.at, size, alignment: 1 } });
  }
  return found;
}

export function withUnsetCaptures(kernel: LoweredKernel, captures: readonly UnsetCapture[]): LoweredKernel {
  if (captures.length === 0) return kernel;
  const { leaves } = kernel;
  const substitutions = new Map<Value, Value>();
  for (const leaf of leavesOf(kernel)) {
    const capture = captures.find(({ offset }) => leaf.kind === 'argument' && leaf.offset === offset);
    if (capture && SIZE_OF[typeOf(leaf)] <= capture.variable.size)
      substitutions.set(leaf, leaves.undefined(typeOf(leaf), capture.variable));
  }
  const changed = cloneKernel(kernel, substitutions);
  const elements = new Map(captures.filter(({ mark }) => mark !== 0).map((each) => [each.mark, each.variable]));
  for (const block of changed.blocks) {
    const { instructions } = block;
    block.instructions = [];
    const builder = new Builder(leaves, block);
    for (const instruction of instructions) {
      if (elements.size > 0 && isLoadOfCapture(instruction)) addTestedLoad(builder, instruction, elements);
      else block.instructions.push(instruction);
    }
  }
  return changed;
}

function isLoadOfCapture(instruction: Instruction): boolean {
  const { kind, type, operands } = instruction;
  return (
    kind === 'load' && type !== 'ptr' && SIZE_OF[typeOf(instruction)] >= 4 && rootOf(operands[0]).kind === 'closure'
  );
}

/** Which element of a captured array is read is known only at run time, so the value itself is tested. */
function addTestedLoad(builder: Builder, load: Instruction, elements: ReadonlyMap<number, Variable>): void {
  const { leaves, block } = builder;
  builder.position = load.position;
  const type = typeOf(load);
  let value: Value = { ...load };
  block.instructions.push(value);
  const bits = builder.reinterpret(value, SIZE_OF[type] === 4 ? 'i32' : 'i64');
  for (const [mark, variable] of elements) {
    const whole =
      bits.type === 'i32' ? leaves.i32(mark) : leaves.constant('i64', BigInt.asIntN(64, BigInt(mark) * 0x100000001n));
    const unset = leaves.undefined(type, { ...variable, name: variable.name!.replace(/\[\d+\]/g, '[…]') });
    value = {
      kind: 'select',
      type,
      operands: [builder.compute('icmp.eq', [bits, whole]), unset, value],
      position: load.position,
    };
    block.instructions.push(value);
  }
  // The load's users keep the same instruction, which now stands for the last test.
  block.instructions[block.instructions.length - 1] = Object.assign(load, value);
}
