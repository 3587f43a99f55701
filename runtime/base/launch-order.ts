import type { Permutation } from './permutation';

/** How a launch runs under any schedule but the default. A group's work-items take turns at each atomic. */
export interface LaunchOrder {
  /** The linear ids of the work-groups as they start, and of a group's work-items as they run. */
  readonly groups: Permutation;
  readonly items: Permutation;
  /** The smallest thing that goes on while its neighbours spin on an atomic. */
  readonly progress: 'work-item' | 'sub-group' | 'work-group';
  /** Work-groups give way to one another between their atomics. */
  readonly overlaps: boolean;
}
