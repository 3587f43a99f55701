import { findMember, type SourceType } from '../llvm/source-type';

/** An accessor among a kernel's captures. */
export interface CapturedAccessor {
  readonly name: string;
  /** Where its `data_` pointer lies in the function object. */
  readonly offset: number;
}

const ACCESSOR_TEMPLATES = ['sycl::accessor', 'sycl::local_accessor'];
const known = new WeakMap<SourceType, CapturedAccessor[]>();

export function capturedAccessors(type: SourceType): CapturedAccessor[] {
  let accessors = known.get(type);
  if (!accessors) known.set(type, (accessors = search(type)));
  return accessors;
}

function search(type: SourceType): CapturedAccessor[] {
  const inside = (part: SourceType, prefix: string, at: number): CapturedAccessor[] =>
    capturedAccessors(part).map(({ name, offset }) => ({ name: prefix + name, offset: at + offset }));
  if (type.kind === 'array') {
    if (capturedAccessors(type.element).length === 0) return [];
    return Array.from({ length: type.count }, (_, at) =>
      inside(type.element, `[${at}]`, at * type.element.size),
    ).flat();
  }
  // An empty optional or variant holds garbage where an accessor would be.
  if (type.kind !== 'record' || type.template === 'std::optional' || type.template === 'std::variant') return [];
  if (ACCESSOR_TEMPLATES.includes(type.template)) {
    const data = findMember(type, 'data_');
    return data ? [{ name: '', offset: data.offset }] : [];
  }
  return type.members.flatMap((member) => inside(member.type, member.name && `.${member.name}`, member.offset));
}
