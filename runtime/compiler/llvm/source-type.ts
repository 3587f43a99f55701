import type { SourceLocation } from '../../base/source-location';

/** A C++ type, from the debug info. Typedefs and qualifiers are resolved, but `name` keeps the source's spelling. */
export type SourceType = VoidType | ScalarType | PointerType | ArrayType | EnumType | RecordType;

interface Named {
  readonly name: string;
  readonly size: number;
}

/** `void`, a function, or anything else that has no value to show. */
export interface VoidType extends Named {
  readonly kind: 'void';
}

export interface ScalarType extends Named {
  readonly kind: 'scalar';
  readonly encoding: 'bool' | 'signed' | 'unsigned' | 'signed-char' | 'unsigned-char' | 'float';
}

export interface PointerType extends Named {
  readonly kind: 'pointer';
  readonly reference: boolean;
  readonly target: SourceType;
}

export interface ArrayType extends Named {
  readonly kind: 'array';
  readonly element: SourceType;
  readonly count: number;
}

export interface EnumType extends Named {
  readonly kind: 'enum';
  readonly signed: boolean;
  readonly enumerators: readonly { readonly name: string; readonly value: bigint }[];
}

export interface Member {
  /** Empty for a base class or an anonymous union. A lambda's members are named after its captures. */
  readonly name: string;
  readonly type: SourceType;
  readonly offset: number;
  readonly base: boolean;
  /** For a capture, that is where the lambda first uses it. */
  readonly declaredAt?: SourceLocation;
  /** For a bit-field: where it starts in the bytes at `offset`, and its width. */
  readonly bits?: { readonly offset: number; readonly width: number };
}

export interface RecordType extends Named {
  readonly kind: 'record';
  /** The qualified name without template arguments or inline namespaces: `sycl::accessor`, `std::vector`. */
  readonly template: string;
  readonly templateArguments: readonly (SourceType | bigint)[];
  /** Empty where the debug info only declares the type. */
  readonly members: readonly Member[];
  readonly lambda: boolean;
  readonly declaredAt?: SourceLocation;
  /** Equal for the same type, in any translation unit and under any alias. */
  readonly identity: string | object;
  readonly triviallyCopyable: boolean;
}

const foundMembers = new WeakMap<RecordType, Map<string, Member | undefined>>();

/** Finds a member by name, in base classes and anonymous members too. Its offset counts from the start of `type`. */
export function findMember(type: SourceType, name: string): Member | undefined {
  if (type.kind !== 'record') return undefined;
  const found = foundMembers.get(type) ?? foundMembers.set(type, new Map()).get(type)!;
  if (!found.has(name)) found.set(name, searchMembers(type, name));
  return found.get(name);
}

function searchMembers(type: RecordType, name: string): Member | undefined {
  const own = type.members.find((member) => member.name === name);
  if (own) return own;
  for (const outer of type.members) {
    const inner = outer.name === '' ? findMember(outer.type, name) : undefined;
    if (inner) return { ...inner, offset: outer.offset + inner.offset };
  }
  return undefined;
}

/** The members and subscripts that lead to `size` bytes at `offset`. Library types keep their insides hidden. */
export function pathWithin(type: SourceType, offset: number, size: number): string {
  if (size >= type.size) return '';
  if (type.kind === 'array' && type.element.size > 0) {
    const index = Math.floor(offset / type.element.size);
    return `[${index}]${pathWithin(type.element, offset % type.element.size, size)}`;
  }
  if (type.kind !== 'record') return '';
  const member = type.members.find((each) => each.offset <= offset && offset + size <= each.offset + each.type.size);
  if (!member) return '';
  const hidden = member.name === '' || /^(std|sycl)::/.test(type.template);
  return (hidden ? '' : `.${member.name}`) + pathWithin(member.type, offset - member.offset, size);
}
