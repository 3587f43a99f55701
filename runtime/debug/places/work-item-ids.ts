import type { Query } from '../../compiler/kernel/ir';
import { bracedIdText } from '../../base/id-text';
import {
  type Launch,
  delinearize,
  groupIdOf,
  groupNumberOf,
  groupRange,
  linearize,
} from '../../compiler/kernel/launch';
import type { WorkItemChoice } from '../protocol';
import { Refusal } from '../refusal';

/** Where a work-item lies in its launch. `group` counts groups as they start, and `item` is a linear id. */
export class WorkItemIds {
  readonly groupId: readonly number[];
  readonly localId: readonly number[];

  constructor(
    readonly launch: Launch,
    readonly group: number,
    readonly item: number,
  ) {
    this.groupId = groupIdOf(launch, group);
    this.localId = delinearize(item, launch.localRange);
  }

  static ofGlobalId(launch: Launch, globalId: readonly number[]): WorkItemIds {
    const { globalOffset, localRange } = launch;
    const id = globalId.map((index, dimension) => index - globalOffset[dimension]);
    const groupId = id.map((index, dimension) => Math.floor(index / localRange[dimension]));
    const localId = id.map((index, dimension) => index % localRange[dimension]);
    return new WorkItemIds(launch, groupNumberOf(launch, groupId), linearize(localId, localRange));
  }

  get globalId(): number[] {
    const { globalOffset, localRange } = this.launch;
    return this.localId.map((local, at) => globalOffset[at] + this.groupId[at] * localRange[at] + local);
  }

  /** The global id, counted from the launch's offset. */
  get placeInRange(): number[] {
    return this.globalId.map((index, dimension) => index - this.launch.globalOffset[dimension]);
  }

  /** False for the padding of a plain range's last groups. */
  get exists(): boolean {
    return this.placeInRange.every((index, dimension) => index < this.launch.globalRange[dimension]);
  }

  get subGroup(): { id: number; localId: number } {
    const { subGroupSize } = this.launch;
    return { id: Math.floor(this.item / subGroupSize), localId: this.item % subGroupSize };
  }

  get name(): string {
    return `work-item ${bracedIdText(this.globalId)}`;
  }

  /** Another work-item of the launch, as the user chose it from this one. */
  choose({ globalId, groupId, localId }: WorkItemChoice): WorkItemIds {
    const { launch } = this;
    if (globalId) {
      return WorkItemIds.ofGlobalId(launch, checked('global id', globalId, launch.globalRange, launch.globalOffset));
    }
    if (!groupId && !localId) throw new Refusal('Name a work-item by its global id, or by its group and local ids.');
    const groups = groupRange(launch);
    const chosen = new WorkItemIds(
      launch,
      groupId ? groupNumberOf(launch, checked('group id', groupId, groups)) : this.group,
      localId ? linearize(checked('local id', localId, launch.localRange), launch.localRange) : this.item,
    );
    if (chosen.exists) return chosen;
    return localId ? this.choose({ globalId: chosen.globalId }) : new WorkItemIds(launch, chosen.group, 0);
  }
}

/** What compiled code is told when it asks. */
export const QUERY_ANSWERS: Readonly<Record<Query, (ids: WorkItemIds, dimension: number) => number>> = {
  'local-id': ({ localId }, at) => localId[at],
  'group-id': ({ groupId }, at) => groupId[at],
  'local-linear-id': ({ item }) => item,
  'sub-group-size': ({ launch }) => launch.subGroupSize,
  'local-range': ({ launch }, at) => launch.localRange[at],
  'group-range': ({ launch }, at) => groupRange(launch)[at],
  'global-range': ({ launch }, at) => launch.globalRange[at],
  'global-offset': ({ launch }, at) => launch.globalOffset[at],
};

function checked(
  what: string,
  id: readonly number[],
  range: readonly number[],
  first: readonly number[] = range.map(() => 0),
): readonly number[] {
  if (!Array.isArray(id) || id.length !== range.length || !id.every(Number.isInteger)) {
    const numbers = range.length === 1 ? 'one whole number' : `${range.length} whole numbers`;
    throw new Refusal(`A ${what} of this kernel is ${numbers}.`);
  }
  if (id.some((index, dimension) => index < first[dimension] || index >= first[dimension] + range[dimension])) {
    const last = range.map((extent, dimension) => first[dimension] + extent - 1);
    throw new Refusal(
      `There is no ${what} ${bracedIdText(id)}: they run from ${bracedIdText(first)} to ${bracedIdText(last)}.`,
    );
  }
  return id;
}
