// What the runtime knows of the private members of our SYCL classes. It finds them in the debug info.
import { findMember, type Member, type PointerType, type RecordType, type SourceType } from '../llvm/source-type';
import type { QUERIES } from './enums';

export type PointerMember = Member & { readonly type: PointerType };

/** The members of `accessor_layout`. All but `data` hold a `size_t` for each dimension. */
export interface AccessorLayout {
  readonly dimensions: number;
  /** It points to the start of the buffer, whatever the offset. */
  readonly data: PointerMember;
  readonly range: Member;
  /** The buffer's range, and where the accessor's starts in it. A local accessor has neither. */
  readonly extent?: Member;
  readonly offset?: Member;
}

/** Members that are all there is to their class, and so add nothing to a name. */
export const CONTENT_MEMBERS: ReadonlySet<string> = new Set(['data_', 'values_', 'pointer_', 'bits_', '__elems_']);

function pointerMember(type: SourceType, name: string): PointerMember | undefined {
  const member = type.kind === 'record' && type.template.startsWith('sycl::') ? findMember(type, name) : undefined;
  return member?.type.kind === 'pointer' ? (member as PointerMember) : undefined;
}

const accessors = new WeakMap<SourceType, AccessorLayout | undefined>();

/** Absent unless the type is an accessor of some kind. */
export function accessorLayout(type: SourceType): AccessorLayout | undefined {
  if (type.kind !== 'record' || !type.template.endsWith('accessor')) return undefined;
  if (!accessors.has(type)) {
    const [range, extent, offset] = ['range_', 'extent_', 'offset_'].map((name) => findMember(type, name));
    const data = pointerMember(type, 'data_');
    accessors.set(
      type,
      data && range && { dimensions: Number(type.templateArguments[1]), data, range, extent, offset },
    );
  }
  return accessors.get(type);
}

const KEEPING_IDS = new Set(['sycl::nd_item', 'sycl::group', 'sycl::sub_group', 'sycl::h_item']);

/** Whether the class keeps the answers to a work-item's queries. */
export function keepsIds(type: SourceType | undefined): type is RecordType {
  return type?.kind === 'record' && KEEPING_IDS.has(type.template);
}

const KEPT_QUERIES: Readonly<Record<(typeof QUERIES)[number], string>> = {
  'local-id': 'local_id_',
  'group-id': 'group_id_',
  'local-linear-id': 'local_linear_id_',
  'sub-group-size': 'sub_group_size_',
  'local-range': 'local_range_',
  'group-range': 'group_range_',
  'global-range': 'global_range_',
  'global-offset': 'offset_',
};

/** Where such a class keeps the answer to a query, as 32 bits for each dimension. A `group` has no local id. */
export function keptQuery(type: SourceType, query: (typeof QUERIES)[number]): Member | undefined {
  if (!keepsIds(type) || (type.template === 'sycl::group' && /^local-.*id$/.test(query))) return undefined;
  return findMember(type, KEPT_QUERIES[query]);
}

/** The pointer that a value is, or that an accessor, a `multi_ptr` or an `atomic_ref` holds. */
export function heldPointer(type: SourceType): Pick<PointerMember, 'type' | 'offset'> | undefined {
  if (type.kind === 'pointer') return { type, offset: 0 };
  return accessorLayout(type)?.data ?? pointerMember(type, 'pointer_');
}
