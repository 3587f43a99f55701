import type { Kernel } from '../../compiler/kernel/kernel';
import { product } from '../../compiler/kernel/launch';
import type { Run } from '../../run/run';
import { LaunchCounter } from './launch-counter';
import { addLine, type KernelProfile, type LineProfile } from './profile';

/** Fills the report's `profile` field from the launches on the CPU device. It does nothing unless the run asks. */
export function attachProfiler(run: Pick<Run, 'settings' | 'observers' | 'output'>): void {
  if (!run.settings.profile) return;
  const profiles = new Map<Kernel, KernelProfile>();
  let counter: LaunchCounter | undefined;

  run.observers.add('measures', {
    launchStarted(view) {
      counter = view.launch.kernel.location && new LaunchCounter(view);
    },
    wantsAccesses: () => true,
    kernelAccesses(batch) {
      counter?.count(batch);
    },
    launchFinished({ launch: { kernel, subGroupSize, globalRange } }) {
      if (!counter) return;
      const profile = profiles.get(kernel) ?? { name: kernel.name, subGroupSize, launches: 0, workItems: 0, lines: [] };
      profiles.set(kernel, profile);
      profile.launches++;
      profile.workItems += product(globalRange);
      mergeByLine(profile.lines, counter.finish());
      counter = undefined;
      // After each launch, because a program that crashes later has no end at which to report.
      run.output.addToReport({ profile: [...profiles.values()] });
    },
  });
}

function mergeByLine(lines: LineProfile[], sites: readonly LineProfile[]): void {
  for (const site of sites) {
    const known = lines.find(({ file, line }) => file === site.file && line === site.line);
    if (known) addLine(known, site);
    else lines.push(site);
  }
  lines.sort((a, b) => a.file.localeCompare(b.file) || a.line - b.line);
}

declare module '../../run/run' {
  interface ReportFields {
    readonly profile: readonly KernelProfile[];
  }
}
