// How much of a program a run looked at, and the words that say so.
import { counted, grouped } from '../base/count-text';
import { type LaunchTally, UNCHECKED_REASONS, type UncheckedReason } from '../engine/dispatch/launch-tally';
import type { FindingCode } from '../findings/finding';
import type { RunSettings } from '../run/run';

export interface Coverage {
  /** The program ran to its end. */
  readonly complete: boolean;
  readonly launches: number;
  readonly uncheckedLaunches: number;
  readonly unchecked: readonly { readonly reason: UncheckedReason; readonly launches: number }[];
  readonly disabledChecks: readonly FindingCode[];
  /** The checks that are off by default and were on, the device model and the schedule, if there were any. */
  readonly enabledChecks?: readonly FindingCode[];
  readonly model?: string;
  readonly schedule?: string;
  /** Of the launches that ran on both devices, how many gave the same results, and how many did not. */
  readonly compared?: { readonly agreed: number; readonly differed: number };
}

const REASONS: Record<UncheckedReason, string> = {
  webgpu: 'only the CPU has checks, and WebGPU was used',
  repeat: "only each kernel's first launch is checked",
  'checks-off': 'checks of kernels are switched off',
};

const launchesText = (count: number): string => counted(count, 'kernel launch', 'kernel launches');

/** The model and the schedule, but for the default ones. */
export function conditionsOf({
  like = 'default',
  schedule = 'default',
}: RunSettings): Pick<Coverage, 'model' | 'schedule'> {
  return { ...(like !== 'default' && { model: like }), ...(schedule !== 'default' && { schedule }) };
}

export function coverageOf(tally: LaunchTally, settings: RunSettings, complete: boolean): Coverage {
  const { disabledChecks, enabledChecks, device } = settings;
  const counts = UNCHECKED_REASONS.map((reason) => ({ reason, launches: tally.count(reason) }));
  const uncheckedLaunches = counts.reduce((sum, { launches }) => sum + launches, 0);
  const [agreed, differed] = [tally.count('agreed'), tally.count('differed')];
  return {
    complete,
    launches: tally.count('checked') + uncheckedLaunches,
    uncheckedLaunches,
    unchecked: counts.filter(({ launches }) => launches > 0),
    disabledChecks,
    ...(enabledChecks.length > 0 && { enabledChecks }),
    ...conditionsOf(settings),
    ...((device === 'compare' || agreed + differed > 0) && { compared: { agreed, differed } }),
  };
}

/** Whether finding nothing means that nothing was there. */
export function isFullyChecked({ uncheckedLaunches, disabledChecks }: Coverage): boolean {
  return uncheckedLaunches === 0 && disabledChecks.length === 0;
}

function uncheckedSentence({ launches, uncheckedLaunches, unchecked }: Coverage): string {
  const reasons = unchecked.map(
    ({ reason, launches: count }) => `${unchecked.length > 1 ? `${grouped(count)} ` : ''}because ${REASONS[reason]}`,
  );
  return `${grouped(uncheckedLaunches)} of ${launchesText(launches)} went unchecked, ${reasons.join('; ')}.`;
}

function comparedSentence(launches: number, { agreed, differed }: NonNullable<Coverage['compared']>): string {
  const rest = launches - agreed - differed;
  if (rest === launches) return 'No kernel ran on both the CPU and WebGPU, so nothing was compared.';
  return (
    `The CPU and WebGPU agreed on ${grouped(agreed)} of ${launchesText(agreed + differed)}.` +
    (rest > 0 ? ` ${grouped(rest)} more ${rest === 1 ? 'was' : 'were'} not compared.` : '')
  );
}

/** What a reader must know besides the findings. A run with every check on needs no word. */
export function coverageSentences(coverage: Coverage | undefined): string[] {
  if (!coverage) return [];
  const { launches, uncheckedLaunches, disabledChecks, compared } = coverage;
  return [
    ...(uncheckedLaunches > 0 ? [uncheckedSentence(coverage)] : []),
    ...(disabledChecks.length > 0 ? [`These checks were switched off: ${disabledChecks.join(', ')}.`] : []),
    ...(compared ? [comparedSentence(launches, compared)] : []),
  ];
}
