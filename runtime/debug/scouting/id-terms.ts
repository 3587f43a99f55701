// The answers to id queries, as kernel IR.
import type { Builder } from '../../kernel/builder';
import type { Value as Ir, Query } from '../../kernel/ir';
import type { IdQuery } from '../expressions/id-queries';
import { BOOL, SIZE, syclClass } from '../values/builtin-types';
import { type Term, numberTerm } from './terms';

export function idTerm(query: IdQuery, builder: Builder, dimensions: number): Term {
  const { leaves } = builder;
  const all = (name: Query): Ir[] => Array.from({ length: dimensions }, (_, index) => leaves.query(name, index));
  const add = (left: Ir, right: Ir): Ir => builder.compute('add', [left, right]);
  const times = (left: Ir, right: Ir): Ir => builder.compute('mul', [left, right]);
  const size = (value: Ir): Term => numberTerm(SIZE, value);
  const list = (template: string, values: Ir[]): Term => ({
    kind: 'list',
    type: syclClass(template),
    elements: values.map(size),
  });
  const linear = (id: Ir[], range: Ir[]): Term => size(id.reduce((sum, each, at) => add(times(sum, range[at]), each)));
  const isZero = (value: Ir): Term =>
    numberTerm(BOOL, builder.resize(builder.compute('icmp.eq', [value, leaves.i32(0)]), 'i32', false));

  // What is not used is dead code.
  const [localId, groupId, offset] = [all('local-id'), all('group-id'), all('global-offset')];
  const [localRange, groupRange, globalRange] = [all('local-range'), all('group-range'), all('global-range')];
  const place = localId.map((local, at) => add(times(groupId[at], localRange[at]), local));
  const [item, items, width] = [
    leaves.query('local-linear-id'),
    localRange.reduce(times),
    leaves.query('sub-group-size'),
  ];
  const [subGroup, lane] = [builder.compute('udiv', [item, width]), builder.compute('urem', [item, width])];
  const remaining = builder.compute('sub', [items, times(subGroup, width)]);
  const answers: Record<IdQuery, Term> = {
    globalId: list(
      'sycl::id',
      place.map((each, at) => add(each, offset[at])),
    ),
    localId: list('sycl::id', localId),
    groupId: list('sycl::id', groupId),
    offset: list('sycl::id', offset),
    globalRange: list('sycl::range', globalRange),
    localRange: list('sycl::range', localRange),
    groupRange: list('sycl::range', groupRange),
    globalLinearId: linear(place, globalRange),
    localLinearId: size(item),
    groupLinearId: linear(groupId, groupRange),
    localLinearRange: size(items),
    groupLinearRange: size(groupRange.reduce(times)),
    leader: isZero(item),
    group: { kind: 'handle', type: syclClass('sycl::group') },
    subGroup: { kind: 'handle', type: syclClass('sycl::sub_group') },
    subGroupId: list('sycl::id', [subGroup]),
    subGroupLocalId: list('sycl::id', [lane]),
    subGroupCount: list('sycl::range', [builder.compute('udiv', [add(add(items, width), leaves.i32(-1)), width])]),
    subGroupSize: list('sycl::range', [
      builder.select(builder.compute('icmp.ult', [remaining, width]), remaining, width),
    ]),
    subGroupMaxSize: list('sycl::range', [width]),
    subGroupLeader: isZero(lane),
  };
  return answers[query];
}
