// Reads from the debug info what the source calls each part of a kernel's closure.
import type { Kernel } from '../kernel/kernel';
import { findMember, type RecordType, type SourceType } from '../llvm/source-type';

export interface ClosureField {
  /** `n`, `params.scale` or `tile.range.0`. An accessor's pointer has the accessor's own name. */
  readonly name: string;
  readonly type: SourceType;
  /** How many bytes into it the offset lies. */
  readonly inside: number;
  /** The accessor that it belongs to. */
  readonly accessor?: 'global' | 'local';
  /** The innermost class that it is a member of. */
  readonly owner?: RecordType;
}

/** Members of our own classes that add nothing to a name. */
const UNSPOKEN = new Set(['', 'data_', 'values_', 'pointer_', 'bits_']);

function accessorKind(type: RecordType): ClosureField['accessor'] {
  if (!type.template.startsWith('sycl::') || !findMember(type, 'data_') || !findMember(type, 'range_'))
    return undefined;
  return findMember(type, 'extent_') ? 'global' : 'local';
}

function descend(field: ClosureField): ClosureField {
  const { name, type, inside: offset } = field;
  if (type.kind === 'array' && type.element.size > 0) {
    const index = Math.floor(offset / type.element.size);
    const inner = type.count > 1 ? `${name}${name && '.'}${index}` : name;
    return descend({ ...field, name: inner, type: type.element, inside: offset % type.element.size });
  }
  if (type.kind !== 'record') return field;
  const member = type.members.findLast((each) => offset >= each.offset && offset < each.offset + sizeOf(each.type));
  if (!member) return field;
  const inner =
    UNSPOKEN.has(member.name) || member.name === '__elems_'
      ? name
      : `${name}${name && '.'}${member.name.replace(/_$/, '')}`;
  const accessor = field.accessor ?? accessorKind(type);
  return descend({ name: inner, type: member.type, accessor, owner: type, inside: offset - member.offset });
}

/** An empty class shares its byte with whatever follows it. */
function sizeOf(type: SourceType): number {
  return type.kind === 'record' && type.members.every((member) => sizeOf(member.type) === 0) ? 0 : type.size;
}

/** The scalar at this offset in a value of this type, or the record whose padding lies there. */
export function fieldAt(type: SourceType, offset: number): ClosureField {
  return descend({ name: '', type, inside: offset });
}

/** The scalar at this offset in the closure, if it is one of the user's captures. */
export function closureField({ functionObject }: Kernel, offset: number): ClosureField | undefined {
  if (!functionObject) return undefined;
  const inside = offset - functionObject.offset;
  if (inside < 0 || inside >= functionObject.type.size) return undefined;
  const field = fieldAt(functionObject.type, inside);
  return field.name === '' ? undefined : field;
}

/** Whether a value of this type, or what it points to or holds, is a signed integer. */
export function holdsSigned(type: SourceType | undefined): boolean {
  if (type?.kind === 'pointer') return holdsSigned(type.target);
  if (type?.kind === 'array') return holdsSigned(type.element);
  return type?.kind === 'scalar' && type.encoding === 'signed';
}
