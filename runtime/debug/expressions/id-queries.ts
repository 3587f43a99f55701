// `$global_id` and its kin, and the member functions of nd_item, group and sub_group, which only ask where one is.
import type { Query } from '../../compiler/kernel/ir';
import { SIZE, syclClass } from '../values/builtin-types';
import { binary, choose, linearized, negation, productOf } from './arithmetic';
import { type Node, type Term, node, sizeNode } from './tree';

export function indexTerm(template: 'sycl::id' | 'sycl::range', elements: readonly Node[]): Term {
  return { kind: 'list', type: syclClass(template, `${template}<${elements.length}>`), elements };
}

const ANSWERS = [1, 2, 3].map((dimensions) => {
  const one = (query: Query, dimension = 0): Node => node(SIZE, { op: 'query', query, dimension });
  const all = (query: Query): Node[] => Array.from({ length: dimensions }, (_, at) => one(query, at));
  const id = (...elements: Node[]): Term => indexTerm('sycl::id', elements);
  const range = (...elements: Node[]): Term => indexTerm('sycl::range', elements);
  const [localId, groupId, offset] = [all('local-id'), all('group-id'), all('global-offset')];
  const [localRange, groupRange, globalRange] = [all('local-range'), all('group-range'), all('global-range')];
  const place = localId.map((local, at) => binary('+', binary('*', groupId[at], localRange[at]), local));
  const [item, items, width] = [one('local-linear-id'), productOf(localRange), one('sub-group-size')];
  const [subGroup, lane] = [binary('/', item, width), binary('%', item, width)];
  const remaining = binary('-', items, binary('*', subGroup, width));
  return {
    globalId: id(...place.map((each, at) => binary('+', each, offset[at]))),
    localId: id(...localId),
    groupId: id(...groupId),
    offset: id(...offset),
    globalRange: range(...globalRange),
    localRange: range(...localRange),
    groupRange: range(...groupRange),
    globalLinearId: linearized(place, globalRange),
    localLinearId: item,
    groupLinearId: linearized(groupId, groupRange),
    localLinearRange: items,
    groupLinearRange: productOf(groupRange),
    leader: negation(item),
    group: { kind: 'handle', type: syclClass('sycl::group') } satisfies Term,
    subGroup: { kind: 'handle', type: syclClass('sycl::sub_group') } satisfies Term,
    subGroupId: id(subGroup),
    subGroupLocalId: id(lane),
    subGroupCount: range(binary('/', binary('+', items, binary('-', width, sizeNode(1))), width)),
    subGroupSize: range(choose(SIZE, binary('<', remaining, width), remaining, width)),
    subGroupMaxSize: range(width),
    subGroupLeader: negation(lane),
  };
});

export type IdQuery = keyof (typeof ANSWERS)[number];
type Queries = ReadonlyMap<string, IdQuery>;

export function answer(query: IdQuery, dimensions: number): Term {
  return ANSWERS[dimensions - 1][query];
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
