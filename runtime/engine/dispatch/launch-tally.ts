/** Why a launch ran without checks: it ran on WebGPU, only first launches are checked, or none is. */
export const UNCHECKED_REASONS = ['webgpu', 'repeat', 'checks-off'] as const;
export type UncheckedReason = (typeof UNCHECKED_REASONS)[number];

const COUNTS = ['checked', ...UNCHECKED_REASONS, 'agreed', 'differed'] as const;
export type LaunchCount = (typeof COUNTS)[number];

/** Counts launches in memory that two threads share, so that the counts are exact even where a run is stopped. */
export class LaunchTally {
  constructor(readonly shared = new Float64Array(new SharedArrayBuffer(COUNTS.length * 8))) {}

  add(name: LaunchCount): void {
    this.shared[COUNTS.indexOf(name)]++;
  }

  count(name: LaunchCount): number {
    return this.shared[COUNTS.indexOf(name)];
  }
}
