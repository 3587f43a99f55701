// An `nd_item`, a `group` or a `sub_group` as text.
import { bracedIdText } from '../../base/id-text';
import { keptQuery } from '../../compiler/abi/sycl-classes';
import type { Query } from '../../compiler/kernel/ir';
import { QUERY_ANSWERS, type WorkItemIds } from '../places/work-item-ids';
import { isClass, UNSIGNED } from './builtin-types';
import { type DebugMemory, readNumber, type Value } from './value';

/** It shows the ids that the value keeps, and where it keeps none those of the work-item that looks at it. */
export function idsText(memory: DebugMemory, value: Value, workItem?: WorkItemIds): string | undefined {
  const { type } = value;
  if (!isClass(type, 'sycl::nd_item', 'sycl::group', 'sycl::sub_group')) return undefined;
  if (value.kind !== 'stored' && !workItem) return undefined;
  const answers = (query: Query): number[] => {
    const member = keptQuery(type, query);
    if (!member || value.kind !== 'stored')
      return workItem?.localId.map((_, at) => QUERY_ANSWERS[query](workItem, at)) ?? [];
    return Array.from({ length: member.type.size / UNSIGNED.size }, (_, at) => {
      const address = value.address + member.offset + at * UNSIGNED.size;
      return Number(readNumber(memory, { kind: 'stored', type: UNSIGNED, address }));
    });
  };
  if (type.template === 'sycl::sub_group') {
    const [[item], [width]] = [answers('local-linear-id'), answers('sub-group-size')];
    return `{sub-group = ${Math.floor(item / width)}, local = ${item % width}}`;
  }
  const [group, local] = [answers('group-id'), answers('local-id')];
  const parts = [`group = ${bracedIdText(group)}`, ...(local.length > 0 ? [`local = ${bracedIdText(local)}`] : [])];
  if (type.template === 'sycl::nd_item') {
    const [size, offset] = [answers('local-range'), answers('global-offset')];
    parts.unshift(`global = ${bracedIdText(group.map((id, at) => id * size[at] + local[at] + offset[at]))}`);
  }
  return `{${parts.join(', ')}}`;
}
