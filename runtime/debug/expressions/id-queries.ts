// `$global_id` and its kin, and the member functions of nd_item, group and sub_group, which only ask where one is.
import { groupRange, linearize, product } from '../../kernel/launch';
import { BOOL, SIZE } from '../values/builtin-types';
import { indexValue } from '../values/library-types';
import { type Value, handleValue, numberValue } from '../values/value';
import type { WorkItemIds } from '../work-item-ids';

type Query = (ids: WorkItemIds) => Value;
type Queries = ReadonlyMap<string, Query>;

const id =
  (numbers: (ids: WorkItemIds) => readonly number[]): Query =>
  (ids) =>
    indexValue('sycl::id', numbers(ids));
const range =
  (numbers: (ids: WorkItemIds) => readonly number[]): Query =>
  (ids) =>
    indexValue('sycl::range', numbers(ids));
const size =
  (number: (ids: WorkItemIds) => number): Query =>
  (ids) =>
    numberValue(SIZE, BigInt(number(ids)));
const table = (queries: Record<string, Query>): Queries => new Map(Object.entries(queries));

const globalId = id((ids) => ids.globalId);
const localId = id((ids) => ids.localId);
const groupId = id((ids) => ids.groupId);
const globalRange = range(({ launch }) => launch.globalRange);
const localRange = range(({ launch }) => launch.localRange);
const groups = range(({ launch }) => groupRange(launch));
const globalLinearId = size((ids) => linearize(ids.placeInRange, ids.launch.globalRange));
const localLinearId = size((ids) => ids.item);
const groupLinearId = size((ids) => ids.group);
const offset = id(({ launch }) => launch.globalOffset);

export const ID_VARIABLES = table({
  $global_id: globalId,
  $local_id: localId,
  $group_id: groupId,
  $global_range: globalRange,
  $local_range: localRange,
  $group_range: groups,
  $global_linear_id: globalLinearId,
  $local_linear_id: localLinearId,
  $group_linear_id: groupLinearId,
  $sub_group_id: size((ids) => ids.subGroup.id),
  $sub_group_local_id: size((ids) => ids.subGroup.localId),
});

const OF_A_GROUP_MEMBER = {
  get_local_id: localId,
  get_local_linear_id: localLinearId,
  get_group_linear_id: groupLinearId,
  get_global_range: globalRange,
  get_local_range: localRange,
  get_group_range: groups,
};

/** By class and then by function. With a dimension as its argument, a function gives that element of its result. */
export const ID_QUERIES: ReadonlyMap<string, Queries> = new Map([
  [
    'sycl::nd_item',
    table({
      ...OF_A_GROUP_MEMBER,
      get_global_id: globalId,
      get_global_linear_id: globalLinearId,
      get_offset: offset,
      get_group: () => handleValue('sycl::group'),
      get_sub_group: () => handleValue('sycl::sub_group'),
    }),
  ],
  [
    'sycl::group',
    table({
      ...OF_A_GROUP_MEMBER,
      get_group_id: groupId,
      get_id: groupId,
      get_linear_id: groupLinearId,
      get_max_local_range: localRange,
      get_local_linear_range: size(({ launch }) => product(launch.localRange)),
      get_group_linear_range: size(({ launch }) => product(groupRange(launch))),
      leader: (ids) => numberValue(BOOL, BigInt(ids.item === 0)),
    }),
  ],
  [
    'sycl::sub_group',
    table({
      get_group_id: id((ids) => [ids.subGroup.id]),
      get_local_id: id((ids) => [ids.subGroup.localId]),
      get_group_range: range((ids) => [ids.subGroup.count]),
      get_local_range: range((ids) => [ids.subGroup.size]),
      get_max_local_range: range(({ launch }) => [launch.subGroupSize]),
      get_group_linear_id: size((ids) => ids.subGroup.id),
      get_local_linear_id: size((ids) => ids.subGroup.localId),
      get_group_linear_range: size((ids) => ids.subGroup.count),
      get_local_linear_range: size((ids) => ids.subGroup.size),
      leader: (ids) => numberValue(BOOL, BigInt(ids.subGroup.localId === 0)),
    }),
  ],
  [
    'sycl::item',
    table({ get_id: globalId, get_range: globalRange, get_offset: offset, get_linear_id: globalLinearId }),
  ],
  [
    'sycl::h_item',
    table({
      get_global_id: globalId,
      get_global_range: globalRange,
      get_physical_local_id: localId,
      get_physical_local_range: localRange,
    }),
  ],
]);

/** What indexing gives, for the classes whose ids are not in memory. */
export const OWN_IDS = table({ 'sycl::group': groupId, 'sycl::item': globalId });
