// `$global_id` and its kin, and the member functions of nd_item, group and sub_group, which only ask where one is.
import { groupRange, linearize, product } from '../../kernel/launch';
import { BOOL, SIZE } from '../values/builtin-types';
import { indexValue } from '../values/library-types';
import { type Value, handleValue, numberValue } from '../values/value';
import type { WorkItemIds } from '../work-item-ids';

const id = (numbers: readonly number[]): Value => indexValue('sycl::id', numbers);
const range = (numbers: readonly number[]): Value => indexValue('sycl::range', numbers);
const size = (number: number): Value => numberValue(SIZE, BigInt(number));

const ANSWERS = {
  globalId: (ids) => id(ids.globalId),
  localId: (ids) => id(ids.localId),
  groupId: (ids) => id(ids.groupId),
  offset: ({ launch }) => id(launch.globalOffset),
  globalRange: ({ launch }) => range(launch.globalRange),
  localRange: ({ launch }) => range(launch.localRange),
  groupRange: ({ launch }) => range(groupRange(launch)),
  globalLinearId: (ids) => size(linearize(ids.placeInRange, ids.launch.globalRange)),
  localLinearId: (ids) => size(ids.item),
  groupLinearId: (ids) => size(ids.group),
  localLinearRange: ({ launch }) => size(product(launch.localRange)),
  groupLinearRange: ({ launch }) => size(product(groupRange(launch))),
  leader: (ids) => numberValue(BOOL, BigInt(ids.item === 0)),
  group: () => handleValue('sycl::group'),
  subGroup: () => handleValue('sycl::sub_group'),
  subGroupId: (ids) => id([ids.subGroup.id]),
  subGroupLocalId: (ids) => id([ids.subGroup.localId]),
  subGroupCount: (ids) => range([ids.subGroup.count]),
  subGroupSize: (ids) => range([ids.subGroup.size]),
  subGroupMaxSize: ({ launch }) => range([launch.subGroupSize]),
  subGroupLeader: (ids) => numberValue(BOOL, BigInt(ids.subGroup.localId === 0)),
} satisfies Record<string, (ids: WorkItemIds) => Value>;

export type IdQuery = keyof typeof ANSWERS;
type Queries = ReadonlyMap<string, IdQuery>;

export function answer(query: IdQuery, ids: WorkItemIds): Value {
  return ANSWERS[query](ids);
}

const table = (queries: Record<string, IdQuery>): Queries => new Map(Object.entries(queries));

export const ID_VARIABLES = table({
  $global_id: 'globalId',
  $local_id: 'localId',
  $group_id: 'groupId',
  $global_range: 'globalRange',
  $local_range: 'localRange',
  $group_range: 'groupRange',
  $global_linear_id: 'globalLinearId',
  $local_linear_id: 'localLinearId',
  $group_linear_id: 'groupLinearId',
  $sub_group_id: 'subGroupId',
  $sub_group_local_id: 'subGroupLocalId',
});

const OF_A_GROUP_MEMBER = {
  get_local_id: 'localId',
  get_local_linear_id: 'localLinearId',
  get_group_linear_id: 'groupLinearId',
  get_global_range: 'globalRange',
  get_local_range: 'localRange',
  get_group_range: 'groupRange',
} as const;

/** By class and then by function. With a dimension as its argument, a function gives that element of its result. */
export const ID_QUERIES: ReadonlyMap<string, Queries> = new Map([
  [
    'sycl::nd_item',
    table({
      ...OF_A_GROUP_MEMBER,
      get_global_id: 'globalId',
      get_global_linear_id: 'globalLinearId',
      get_offset: 'offset',
      get_group: 'group',
      get_sub_group: 'subGroup',
    }),
  ],
  [
    'sycl::group',
    table({
      ...OF_A_GROUP_MEMBER,
      get_group_id: 'groupId',
      get_id: 'groupId',
      get_linear_id: 'groupLinearId',
      get_max_local_range: 'localRange',
      get_local_linear_range: 'localLinearRange',
      get_group_linear_range: 'groupLinearRange',
      leader: 'leader',
    }),
  ],
  [
    'sycl::sub_group',
    table({
      get_group_id: 'subGroupId',
      get_local_id: 'subGroupLocalId',
      get_group_range: 'subGroupCount',
      get_local_range: 'subGroupSize',
      get_max_local_range: 'subGroupMaxSize',
      get_group_linear_id: 'subGroupId',
      get_local_linear_id: 'subGroupLocalId',
      get_group_linear_range: 'subGroupCount',
      get_local_linear_range: 'subGroupSize',
      leader: 'subGroupLeader',
    }),
  ],
  [
    'sycl::item',
    table({ get_id: 'globalId', get_range: 'globalRange', get_offset: 'offset', get_linear_id: 'globalLinearId' }),
  ],
  [
    'sycl::h_item',
    table({
      get_global_id: 'globalId',
      get_global_range: 'globalRange',
      get_physical_local_id: 'localId',
      get_physical_local_range: 'localRange',
    }),
  ],
]);

export function queryOf(template: string, name: string, hasDimension: boolean): IdQuery | undefined {
  const query = ID_QUERIES.get(template)?.get(name);
  return query === 'group' && hasDimension ? 'groupId' : query;
}

/** What indexing gives, for the classes whose ids are not in memory. */
export const OWN_IDS = table({ 'sycl::group': 'groupId', 'sycl::item': 'globalId' });
