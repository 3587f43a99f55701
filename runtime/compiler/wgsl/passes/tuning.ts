// Choices that change only a shader's speed. Each threshold comes from timing shaders on SwiftShader.
import { instructionsOf } from '../../kernel/control-flow';
import type { Instruction } from '../../kernel/ir';
import { type LoweredKernel, runPass } from '../../kernel/kernel';
import { product } from '../../kernel/launch';
import { leavesOf } from '../../kernel/leaves';
import { isDivision, isMathFunction } from '../../kernel/operators';
import { simplify } from '../../kernel/passes/simplify';
import { unrollLoops } from '../../kernel/passes/unroll';
import type { LaunchShape, Target } from '../shape';

const LARGEST_UNROLLED = 32;
const LONGEST_IN_TURNS = 80;
/** As many invocations as a software adapter runs in the lanes of one vector. */
const SOFTWARE_LANES = 4;
/** The driver's compile time grows steeply with an invocation's private memory. */
const WORDS_PER_INVOCATION = 96;

/** Whether it becomes far more than one operation of the adapter's. */
function isCostly(instruction: Instruction): boolean {
  if (instruction.kind !== 'compute') return instruction.kind === 'copy' || instruction.kind === 'fill';
  const { operator, type } = instruction;
  return isMathFunction(operator) || (type === 'i64' && (isDivision(operator) || operator === 'mul'));
}

/** In a loop of a few cheap instructions, the loop's own cost counts. Copies of a heavier one only slow the driver. */
export function unrollLightLoops(kernel: LoweredKernel): void {
  const isLight = (body: Instruction[]): boolean =>
    body.length <= LARGEST_UNROLLED && !body.some((each) => isCostly(each) || each.kind === 'atomic');
  if (runPass(unrollLoops, kernel, isLight)) runPass(simplify, kernel);
}

/**
 * For barriers, a software adapter starts a coroutine for every few invocations. It is faster to let a few invocations
 * serve all the work-items in turn, but only in a short kernel: the adapter also executes what a resuming one skips.
 */
export function prefersTurns(kernel: LoweredKernel, { localRange }: LaunchShape, { software }: Target): boolean {
  const instructions = instructionsOf(kernel);
  const isShort = instructions.length <= LONGEST_IN_TURNS && !instructions.some(isCostly);
  const hasArrays = leavesOf(kernel).some((leaf) => leaf.kind === 'address' && leaf.variable.space === 'private');
  const isWide = product(localRange) > 4 * SOFTWARE_LANES;
  return software && isWide && isShort && !hasArrays && instructions.some(({ kind }) => kind === 'barrier');
}

/** How many invocations serve a work-group. `stateWords` is what each work-item keeps across a barrier, if it has any. */
export function invocationsFor({ localRange }: LaunchShape, { limits, software }: Target, stateWords?: number): number {
  const items = product(localRange);
  const most = Math.min(items, limits.invocationsPerGroup, limits.groupSize[0]);
  if (!software || stateWords === undefined) return most;
  const fewest = 2 ** Math.ceil(Math.log2((items * stateWords) / WORDS_PER_INVOCATION));
  return Math.min(most, Math.max(SOFTWARE_LANES, fewest));
}
