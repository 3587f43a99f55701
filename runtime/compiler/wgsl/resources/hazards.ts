// What the order of accesses to shared memory asks of a shader.
import { instructionsOf, loopsOf } from '../../kernel/control-flow';
import { FENCE_GLOBAL, type Instruction, type KernelFunction } from '../../kernel/ir';
import { numberOf } from '../../kernel/leaves';
import { findAcquire, NeedsCpu } from '../analysis/obstacles';
import { isShared, isWritten, type ShaderArray, type ArrayUse } from './arrays';

/** The barriers that stand between two accesses to one storage array, of which one writes. */
export function barriersOrderingStorage(kernel: KernelFunction, arrays: ShaderArray[]): Set<Instruction> {
  const instructions = instructionsOf(kernel);
  const order = new Map(instructions.map((instruction, index) => [instruction, index]));
  const outermost = new Map<Instruction, unknown>();
  for (const [header, blocks] of [...loopsOf(kernel)].reverse()) {
    for (const instruction of instructionsOf({ blocks: [...blocks] })) outermost.set(instruction, header);
  }
  const mayPrecede = (first: Instruction, second: Instruction): boolean =>
    order.get(first)! < order.get(second)! || (outermost.has(first) && outermost.get(first) === outermost.get(second));

  const separates = (barrier: Instruction, array: ShaderArray): boolean => {
    const before = array.uses.filter(({ instruction }) => mayPrecede(instruction, barrier));
    const after = array.uses.filter(({ instruction }) => mayPrecede(barrier, instruction));
    return before.length > 0 && after.length > 0 && [...before, ...after].some(({ writes }) => writes);
  };
  const storage = arrays.filter(({ space }) => space === 'storage');
  const fencesGlobal = ({ kind, operands }: Instruction): boolean =>
    kind === 'barrier' && ((numberOf(operands[0]) ?? FENCE_GLOBAL) & FENCE_GLOBAL) !== 0;
  return new Set(instructions.filter((each) => fencesGlobal(each) && storage.some((array) => separates(each, array))));
}

/**
 * WGSL's atomics are all relaxed. A stronger order matters where it hands other data from one work-item to another:
 * the kernel writes that data, and reads it after an acquire with no barrier to order it instead.
 */
export function checkMemoryOrder(kernel: KernelFunction, arrays: ShaderArray[]): void {
  const acquire = findAcquire(kernel);
  if (!acquire) return;
  const instructions = instructionsOf(kernel);
  const reached = new Set([kernel.blocks.find((block) => block.instructions.includes(acquire))!]);
  for (const block of reached) block.successors.forEach((next) => reached.add(next));
  const earlier = new Set(instructions.slice(0, instructions.indexOf(acquire)));
  const later = new Set(instructionsOf({ blocks: [...reached] }).filter((each) => !earlier.has(each)));
  const readsLater = ({ instruction, writes }: ArrayUse): boolean =>
    !writes && later.has(instruction) && instruction.kind !== 'atomic';
  if (arrays.some((array) => isShared(array) && isWritten(array) && array.uses.some(readsLater))) {
    throw new NeedsCpu("it orders memory through an atomic, and WGSL's atomics are only relaxed", acquire.position);
  }
}
