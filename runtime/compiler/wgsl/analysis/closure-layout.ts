// Reads from the debug info what the source calls each part of a kernel's closure.
import { partAt } from '../../abi/closure';
import { accessorLayout, CONTENT_MEMBERS } from '../../abi/sycl-classes';
import type { Kernel } from '../../kernel/kernel';
import type { RecordType, SourceType } from '../../llvm/source-type';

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

/** The scalar at this offset in a value of this type, or the record whose padding lies there. */
export function fieldAt(type: SourceType, offset: number): ClosureField {
  const part = partAt(type, offset);
  const words = part.path.flatMap(({ from, key }): (string | number)[] => {
    if (typeof key === 'number') return from.kind === 'array' && from.count > 1 ? [key] : [];
    return key === '' || CONTENT_MEMBERS.has(key) ? [] : [key.replace(/_$/, '')];
  });
  const owners = part.path.map(({ from }) => from).filter((from) => from.kind === 'record');
  const layout = owners.map(accessorLayout).find(Boolean);
  const accessor = layout && (layout.extent ? 'global' : 'local');
  return { name: words.join('.'), type: part.type, inside: offset - part.offset, accessor, owner: owners.at(-1) };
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
