import type { Allocation } from '../../base/allocation';
import type { LaunchOrder } from '../../base/launch-order';
import type { LAUNCH_KINDS } from '../abi/enums';
import type { Kernel } from './kernel';

/** One run of a kernel over a range. Each array has one entry for each dimension; a single task has one work-item. */
export interface Launch {
  readonly kernel: Kernel;
  readonly kind: (typeof LAUNCH_KINDS)[number];
  readonly globalRange: readonly number[];
  /**
   * For a plain range this need not divide the global range. The last groups are then padded with work-items
   * that skip the user's code.
   */
  readonly localRange: readonly number[];
  readonly globalOffset: readonly number[];
  readonly subGroupSize: number;
  readonly order?: LaunchOrder;
  /** How many work-groups the device can have started and not yet finished, if it has a limit. */
  readonly residentGroups?: number;
  /** The kernel's captures, as they were at submission. */
  readonly closure: Uint8Array;
  /** The buffers that the command may only read. */
  readonly readOnly: readonly Allocation[];
}

export function product(range: readonly number[]): number {
  return range.reduce((size, extent) => size * extent, 1);
}

export function groupRange({ globalRange, localRange }: Launch): number[] {
  return globalRange.map((extent, dimension) => Math.ceil(extent / localRange[dimension]));
}

/** The row-major position of `id` in `range`. */
export function linearize(id: readonly number[], range: readonly number[]): number {
  return range.reduce((linear, extent, dimension) => linear * extent + id[dimension], 0);
}

export function delinearize(linear: number, range: readonly number[]): number[] {
  const id = range.map(() => 0);
  for (let dimension = range.length - 1, rest = linear; dimension >= 0; dimension--) {
    id[dimension] = rest % range[dimension];
    rest = Math.floor(rest / range[dimension]);
  }
  return id;
}

/** Work-groups are numbered as they start. Under the default schedule, that number is the linear id. */
export function groupIdOf(launch: Launch, group: number): number[] {
  return delinearize(launch.order?.groups.at(group) ?? group, groupRange(launch));
}

export function groupNumberOf(launch: Launch, groupId: readonly number[]): number {
  const linear = linearize(groupId, groupRange(launch));
  return launch.order?.groups.placeOf(linear) ?? linear;
}

/** The global id of a work-item, from its group's number and its linear id in that group. */
export function globalIdOf(launch: Launch, group: number, item: number): number[] {
  const groupId = groupIdOf(launch, group);
  return delinearize(item, launch.localRange).map(
    (local, dimension) => launch.globalOffset[dimension] + groupId[dimension] * launch.localRange[dimension] + local,
  );
}
