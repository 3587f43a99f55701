// What a cause and its symptoms have in common, for `FindingLog.explain` and for the keys that fold repeats.
import type { LaunchView } from '../../run/kernel-events';
import type { Launch } from '../../compiler/kernel/launch';
import type { Allocation } from '../../base/allocation';
import type { SourceLocation } from '../../base/source-location';

export function lineKey(at: SourceLocation | undefined): string {
  return at ? `${at.file}:${at.line}` : '';
}

/** The values that this line reads. */
export function readsAt(at: SourceLocation | undefined): string {
  return `reads ${lineKey(at)}`;
}

/** The values that this allocation holds. */
export function contentsOf(allocation: Allocation): string {
  return `contents ${allocation.id}`;
}

/** The values of all memory that this launch may write. */
export function resultsOf(view: LaunchView): string[] {
  return view.regions.filter((allocation) => view.mayWrite(allocation)).map(contentsOf);
}

/** Whatever relies on the barriers of this work-group. */
export function barriersOf(launch: Launch, group: number): string {
  return `barriers ${launch.kernel.id} ${group}`;
}

/** Whether this allocation is ever freed. */
export function lifetimeOf(allocation: Allocation): string {
  return `lifetime ${allocation.id}`;
}
