import type { Instruction } from '../../compiler/kernel/ir';
import type { Kernel } from '../../compiler/kernel/kernel';
import { type Launch, product } from '../../compiler/kernel/launch';
import type { AllocationKind } from '../../base/allocation';
import type { Run } from '../../run/run';
import type { Command } from '../../run/command';
import { computesValues, watchForNewContents } from './computation';
import type { Feature } from './features';

const FEATURE_OF_MEMORY: Partial<Record<AllocationKind, Feature>> = {
  'usm-device': 'device-memory',
  'usm-shared': 'shared-memory',
  local: 'local-memory',
};

function featureOf(instruction: Instruction): Feature | undefined {
  if (instruction.kind === 'barrier' || instruction.kind === 'atomic') return instruction.kind;
  return instruction.kind === 'service' && instruction.service.startsWith('stream_') ? 'stream' : undefined;
}

function dependsOn(later: Command, earlier: Command): boolean {
  const reached = new Set([later]);
  for (const command of reached) {
    for (const { on } of command.dependencies) if (on.id >= earlier.id) reached.add(on);
  }
  return reached.has(earlier);
}

/** Lists in the report's `features` field what the program really used. It does nothing unless the run asks. */
export function attachWitness(run: Pick<Run, 'settings' | 'observers' | 'output' | 'host' | 'allocations'>): void {
  if (!run.settings.listFeatures) return;
  const features = new Set<Feature>();
  const inspected = new Set<Kernel>();
  let lastKernel: Command | undefined;
  let madeNewContents: (() => boolean) | undefined;

  function saw(feature: Feature | undefined): void {
    if (!feature || features.has(feature)) return;
    run.output.addToReport({ features: [...features.add(feature)] });
  }

  function inspect({ kernel, kind, globalRange, localRange }: Launch): void {
    saw('kernel');
    if (product(globalRange) > 1) saw('parallel-for');
    if (kind === 'nd-range' && product(localRange) > 1) saw('nd-range');
    if (inspected.has(kernel)) return;
    inspected.add(kernel);
    if (computesValues(kernel)) saw('computation');
    for (const block of kernel.lower('checked').blocks) block.instructions.map(featureOf).forEach(saw);
  }

  run.observers.add('measures', {
    allocated: ({ kind }) => saw(FEATURE_OF_MEMORY[kind]),
    launchStarted({ launch }) {
      const undecided = launch.kernel.location && !features.has('computation');
      madeNewContents = undecided ? watchForNewContents(run, launch) : undefined;
    },
    launchFinished: () => saw(madeNewContents?.() ? 'computation' : undefined),
    commandSubmitted(command) {
      const { action, dependencies, requirements } = command;
      if (dependencies.some(({ reasons }) => reasons.some(({ reason }) => reason === 'event'))) saw('event');
      if (action.kind === 'host-task') saw('host-task');
      if (action.kind !== 'kernel' || !action.launches[0]?.kernel.location) return;
      inspect(action.launches[0]);
      if (requirements.length > 0) saw('buffer');
      // If each kernel follows the one before it, then all are in one order.
      if (lastKernel?.state === 'submitted' && !dependsOn(command, lastKernel)) saw('independent-kernels');
      lastKernel = command;
    },
  });
}

declare module '../../run/run' {
  interface ReportFields {
    readonly features: readonly Feature[];
  }
}
