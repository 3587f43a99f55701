// Takes a kernel's function object, or any other value, apart by its type.
import type { SourceType } from '../llvm/source-type';
import { heldPointer } from './sycl-classes';

/** One step into a value: to the member that `key` names, or to the element at that index. */
export interface Step {
  readonly from: SourceType;
  readonly key: string | number;
}

export interface Part {
  readonly type: SourceType;
  /** From the start of the whole value. */
  readonly offset: number;
  readonly path: readonly Step[];
}

/** The members or elements of a part: all of them, or only the one at the offset `within`. */
function partsOf({ type: from, offset, path }: Part, within?: number): Part[] {
  const part = (key: string | number, type: SourceType, at: number): Part => ({
    type,
    offset: offset + at,
    path: [...path, { from, key }],
  });
  if (from.kind === 'record') {
    const members = from.members.map((member) => part(member.name, member.type, member.offset));
    if (within === undefined) return members;
    return members.filter((each) => within >= each.offset && within < each.offset + sizeOf(each.type)).slice(-1);
  }
  if (from.kind !== 'array' || from.element.size === 0) return [];
  const element = (index: number): Part => part(index, from.element, index * from.element.size);
  if (within !== undefined) return [element(Math.floor((within - offset) / from.element.size))];
  return Array.from({ length: from.count }, (_, index) => element(index));
}

/** An empty class shares its byte with whatever follows it. */
function sizeOf(type: SourceType): number {
  return type.kind === 'record' && type.members.every((member) => sizeOf(member.type) === 0) ? 0 : type.size;
}

/** The scalar at this offset in a value, or the record whose padding lies there. */
export function partAt(type: SourceType, offset: number): Part {
  const descend = (part: Part): Part => partsOf(part, offset).map(descend)[0] ?? part;
  return descend({ type, offset: 0, path: [] });
}

const references = new WeakMap<SourceType, Part[]>();

/** The parts of a value that refer to memory: pointers, references, and whatever has a `heldPointer`. */
export function referencesIn(type: SourceType): readonly Part[] {
  const search = (part: Part): Part[] => {
    if (heldPointer(part.type)) return [part];
    const isPlain = part.type.kind === 'array' && referencesIn(part.type.element).length === 0;
    return isPlain ? [] : partsOf(part).flatMap(search);
  };
  if (!references.has(type)) references.set(type, search({ type, offset: 0, path: [] }));
  return references.get(type)!;
}

/** Reads a pointer. A DataView would move a closure's bytes off V8's heap, which costs more than the rest of a submission. */
export function addressAt(bytes: Uint8Array, at: number): number {
  return (bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24)) >>> 0;
}

/** As the source would write it: `params.weights[1]`. A library's private members add nothing. */
export function sourceNameOf({ path }: Part): string {
  return path.reduce((name, { from, key }) => {
    if (typeof key === 'number') return `${name}[${key}]`;
    const isHidden = key === '' || key.startsWith('__') || (from.kind === 'record' && from.template === 'sycl::span');
    return isHidden ? name : `${name}${name && '.'}${key}`;
  }, '');
}
