// `$global_id` and its kin, and the member functions of nd_item, group and sub_group.
import { keepsIds, keptQuery } from '../../compiler/abi/sycl-classes';
import type { Query } from '../../compiler/kernel/ir';
import { findMember, type RecordType } from '../../compiler/llvm/source-type';
import { SIZE, UNSIGNED, syclClass } from '../values/builtin-types';
import { binary, choose, converted, linearized, negation, productOf } from './arithmetic';
import { type Node, type Stored, type Term, node, offsetBy, sizeNode } from './tree';

export function indexTerm(template: 'sycl::id' | 'sycl::range', elements: readonly Node[]): Term {
  return { kind: 'list', type: syclClass(template, `${template}<${elements.length}>`), elements };
}

export type IdQuery =
  | `${'global' | 'local' | 'group'}${'Id' | 'Range' | 'LinearId'}`
  | `${'local' | 'group'}LinearRange`
  | `subGroup${'' | 'Id' | 'LocalId' | 'Count' | 'Size' | 'MaxSize' | 'Leader'}`
  | 'offset'
  | 'leader'
  | 'group';

const ask = (query: Query, dimension = 0): Node => node(SIZE, { op: 'query', query, dimension });

/** `one` gives the answer to a query. `groupSize` is for a `sub_group`, which keeps that and no ranges. */
function answersFrom(dimensions: number, one: typeof ask, groupSize?: Node): Record<IdQuery, Term> {
  const all = (query: Query): Node[] => Array.from({ length: dimensions }, (_, at) => one(query, at));
  const id = (...elements: Node[]): Term => indexTerm('sycl::id', elements);
  const range = (...elements: Node[]): Term => indexTerm('sycl::range', elements);
  const [localId, groupId, offset] = [all('local-id'), all('group-id'), all('global-offset')];
  const [localRange, groupRange, globalRange] = [all('local-range'), all('group-range'), all('global-range')];
  const place = localId.map((local, at) => binary('+', binary('*', groupId[at], localRange[at]), local));
  const [item, items, width] = [one('local-linear-id'), groupSize ?? productOf(localRange), one('sub-group-size')];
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
    group: { kind: 'handle', type: syclClass('sycl::group') },
    subGroup: { kind: 'handle', type: syclClass('sycl::sub_group') },
    subGroupId: id(subGroup),
    subGroupLocalId: id(lane),
    subGroupCount: range(binary('/', binary('+', items, binary('-', width, sizeNode(1))), width)),
    subGroupSize: range(choose(SIZE, binary('<', remaining, width), remaining, width)),
    subGroupMaxSize: range(width),
    subGroupLeader: negation(lane),
  };
}

const ANSWERS = [1, 2, 3].map((dimensions) => answersFrom(dimensions, ask));

type Queries = ReadonlyMap<string, IdQuery>;

export function answer(query: IdQuery, dimensions: number): Term {
  return ANSWERS[dimensions - 1][query];
}

/** The answer of an object that keeps its ids, which need not be those of the work-item that looks at it. */
function keptAnswer(query: IdQuery, object: Stored, dimensions: number | undefined): Term | undefined {
  const { type, address } = object;
  // An nd_item has all that these two need.
  if (query === 'group' || query === 'subGroup') {
    const { template, name } = ANSWERS[0][query].type as RecordType;
    return { ...object, type: { ...(type as RecordType), members: (type as RecordType).members, template, name } };
  }
  if (!dimensions && !keptQuery(type, 'local-linear-id') && ['localId', 'localLinearId', 'leader'].includes(query))
    return undefined;
  const word = (offset: number): Node =>
    converted(node(UNSIGNED, { op: 'load', address: offsetBy(address, offset), text: 'The value' }), SIZE);
  const one = (what: Query, dimension = 0): Node => {
    const member = keptQuery(type, what);
    if (member) return word(member.offset + dimension * UNSIGNED.size);
    return what === 'global-offset' ? sizeNode(0) : ask(what, dimension);
  };
  const own = (keptQuery(type, 'group-id')?.type.size ?? UNSIGNED.size) / UNSIGNED.size;
  // An h_item keeps no global range.
  if (query === 'globalRange' && !keptQuery(type, 'global-range')) {
    const extents = Array.from({ length: own }, (_, at) => binary('*', one('group-range', at), one('local-range', at)));
    return indexTerm('sycl::range', extents);
  }
  const groupSize = findMember(type, 'work_group_size_');
  return answersFrom(own, one, groupSize && word(groupSize.offset))[query];
}

/** What `object` answers. `dimensions` are those of the launch, and absent in host code. */
export function answerOf(object: Term, query: IdQuery, dimensions: number | undefined): Term | undefined {
  if (object.kind === 'stored' && keepsIds(object.type)) return keptAnswer(query, object, dimensions);
  return dimensions ? answer(query, dimensions) : undefined;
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

/** What indexing gives, for the classes that stand for an id. */
export const OWN_IDS = table({ 'sycl::group': 'groupId', 'sycl::item': 'globalId' });
