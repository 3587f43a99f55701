import type { LlvmFunction } from '../llvm/module';
import type { SourceType } from '../llvm/source-type';
import type { LlvmType } from '../llvm/types';
import { reorder, terminator } from './control-flow';
import type { KernelForm, Variable } from './ir';
import { type LoweredKernel, type PassObserver, runPass } from './kernel';
import { findDangling } from './lifetimes';
import { inline } from './lowering/inliner';
import { Lowering, type OutermostCall } from './lowering/lowering';
import type { Symbols } from './lowering/symbols';
import { loadBeforeChoosing } from './passes/chosen-addresses';
import { releaseOwnIds } from './passes/own-ids';
import { promoteVariables } from './passes/promote';
import { makeReducible } from './passes/reducible';
import { simplify } from './passes/simplify';
import { unrollOverPrivateArrays } from './passes/unroll';
import { leaveEffectsToLeader, writtenByWorkItems } from './passes/work-group-scope';

/** A kernel with every call inlined and nothing else done. */
export interface InlinedKernel {
  readonly outermostCalls: readonly OutermostCall[];
  readonly calls: Lowering['calls'];
  /** Runs the passes. Call it once. */
  optimise(afterPass?: PassObserver): LoweredKernel;
}

/** Throws a `KernelRejection` where no device could run the kernel. */
export function inlineKernel(entry: LlvmFunction, symbols: Symbols, body: SourceType, form: KernelForm): InlinedKernel {
  const lowering = new Lowering(symbols, form, body);
  inline(lowering, entry, [lowering.builder.leaves.closure]);
  lowering.builder.block.terminator = terminator('return');
  const { outermostCalls, calls } = lowering;
  return { outermostCalls, calls, optimise: (afterPass) => optimise(lowering, afterPass) };
}

/** Simplifies, and turns variables into SSA values, until neither gets further. `layouts` is asked in each round. */
export function reduceToValues(
  kernel: LoweredKernel,
  layouts: () => (variable: Variable) => LlvmType | undefined,
): void {
  const promote = (): boolean => runPass(promoteVariables, kernel, layouts());
  do runPass(simplify, kernel);
  while (
    promote() ||
    runPass(loadBeforeChoosing, kernel) ||
    (kernel.form !== 'debuggable' && runPass(unrollOverPrivateArrays, kernel))
  );
}

function optimise(
  { entry, builder, form, layouts, pinned, scopeBoundaries }: Lowering,
  afterPass?: PassObserver,
): LoweredKernel {
  const kernel: LoweredKernel = { blocks: [entry], leaves: builder.leaves, form, layouts, afterPass };
  reorder(kernel);
  runPass(makeReducible, kernel);
  reduceToValues(kernel, () => {
    releaseOwnIds(kernel, pinned);
    const shared = writtenByWorkItems(kernel, scopeBoundaries);
    const dangling = form === 'optimised' ? undefined : findDangling(kernel);
    return (variable) =>
      pinned.has(variable) || dangling?.has(variable) || (variable.space === 'local' && shared.has(variable))
        ? undefined
        : layouts.get(variable);
  });
  if (form === 'optimised') runPass(dropLifetimeMarks, kernel);
  if (scopeBoundaries.size > 0) runPass(leaveEffectsToLeader, kernel, scopeBoundaries);
  return kernel;
}

function dropLifetimeMarks({ blocks }: LoweredKernel): void {
  for (const block of blocks) {
    block.instructions = block.instructions.filter(
      ({ kind, operands }) => kind !== 'fill' || operands[1].kind !== 'undefined',
    );
  }
}
