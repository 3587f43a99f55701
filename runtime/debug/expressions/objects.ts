// What lies inside an object: its members, its elements, and whatever it points to or wraps.
import { accessorLayout } from '../../compiler/abi/sycl-classes';
import { findMember, type Member, type SourceType } from '../../compiler/llvm/source-type';
import { Refusal } from '../refusal';
import { PTRDIFF, SIZE, isClass, isNumeric, pointerTo } from '../values/builtin-types';
import { type Container, containerOf, unwrapped, wrappedMember } from '../values/containers';
import {
  NOT_CONSTRUCTED,
  elementAt,
  elementCount,
  inlineElements,
  isAtomicReference,
  isIndex,
  isVector,
  pointerMember,
  sequenceOf,
  vectorEnds,
} from '../values/library-types';
import { typeText } from '../values/type-text';
import { binary, converted, linearized, productOf } from './arithmetic';
import { OWN_IDS, answerOf } from './id-queries';
import { valueNow } from './present';
import {
  type Environment,
  type Node,
  type Rows,
  type Stored,
  type Term,
  node,
  offsetBy,
  sizeNode,
  termOf,
} from './tree';

export function load({ type, address, bits }: Omit<Stored, 'kind'>, text = 'The value'): Node {
  return node(type, { op: 'load', address, bits, text });
}

/** A reference gives what it refers to. */
export function objectAt(type: SourceType, address: Node, bits?: Member['bits']): Stored {
  if (type.kind !== 'pointer' || !type.reference) return { kind: 'stored', type, address, bits };
  return { kind: 'stored', type: type.target, address: load({ type, address }) };
}

function part({ address }: Stored, { type, offset, bits }: Pick<Member, 'type' | 'offset' | 'bits'>): Stored {
  return objectAt(type, offsetBy(address, offset), bits);
}

export function memberOf(term: Term, name: string): Stored | undefined {
  const member = findMember(term.type, name);
  return member && term.kind === 'stored' ? part(term, member) : undefined;
}

export function addressOf({ type, address }: Stored): Node {
  return converted(address, pointerTo(type));
}

/** The plain pointer that a pointer, a smart pointer, an iterator or a `multi_ptr` holds. */
export function pointerOf(term: Term, text?: string): Node | undefined {
  if (term.kind === 'number') return term.type.kind === 'pointer' ? term : undefined;
  if (term.kind !== 'stored') return undefined;
  const member = pointerMember(term.type);
  return member || term.type.kind === 'pointer' ? load(member ? part(term, member) : term, text) : undefined;
}

export function dereference(pointer: Node, text: string, at = sizeNode(0)): Stored {
  const target = pointer.type.kind === 'pointer' ? pointer.type.target : pointer.type;
  if (target.kind === 'void') throw new Refusal(`${text} points to ${target.name}. Cast it first.`);
  // An index of type size_t wraps, so `p[i - 1]` is `p[-1]` where `i` is 0.
  const index = converted(at, PTRDIFF);
  return objectAt(target, node(pointer.type, { op: 'element', pointer, index, size: target.size, text }));
}

/** What a wrapper such as `std::optional` holds, if it holds anything. */
export function heldBy(environment: Environment, term: Term): Term | undefined {
  if (term.kind !== 'stored') return undefined;
  if (isClass(term.type, 'std::optional', 'std::variant')) {
    const [wrapper, memory] = valueNow(environment, term);
    const inner = unwrapped(memory, wrapper);
    return inner === wrapper ? undefined : termOf(inner);
  }
  const member = wrappedMember(term.type);
  const held = member && part(term, member);
  return held && (heldBy(environment, held) ?? held);
}

/** The elements of an array, a vector or an accessor, or of anything else whose type says where they are. */
export function rowsOf(term: Term): Rows | undefined {
  if (term.kind !== 'stored') return term.kind === 'rows' ? term : undefined;
  const rows = (element: SourceType, address: Node, shape: Node[], extents = shape): Rows => {
    const strides = shape.map((_, at) => productOf([...extents.slice(at + 1), sizeNode(element.size)]));
    return { kind: 'rows', type: term.type, element, address, shape, strides };
  };
  const inline = inlineElements(term.type);
  if (inline) return rows(inline.element, offsetBy(term.address, inline.offset), [sizeNode(inline.count)]);
  const [begin, end] = vectorEnds(term.type)?.map((member) => load(part(term, member))) ?? [];
  if (begin?.type.kind === 'pointer') {
    const { target } = begin.type;
    const [value, limit] = [converted(binary('-', end, begin), SIZE), sizeNode(Math.floor(2 ** 31 / target.size))];
    return rows(target, begin, [node(SIZE, { op: 'below', value, limit, complaint: () => NOT_CONSTRUCTED })]);
  }
  const layout = accessorLayout(term.type);
  if (!layout) return undefined;
  const { dimensions, data, range, extent = range, offset } = layout;
  const [element, start] = [data.type.target, load(part(term, data))];
  if (dimensions === 0) return rows(element, start, [sizeNode(1)]);
  const sizes = (member: Member): Node[] =>
    Array.from({ length: dimensions }, (_, at) =>
      load({ type: SIZE, address: offsetBy(term.address, member.offset + at * SIZE.size) }),
    );
  const first = offset ? binary('+', start, linearized(sizes(offset), sizes(extent))) : start;
  return rows(element, first, sizes(range), sizes(extent));
}

/** The elements of a container that only memory can tell of, in row-major order. */
export function contentsOf(environment: Environment, term: Term): (Container & { rows?: Rows }) | undefined {
  if (isNumeric(term.type) || pointerMember(term.type)) return undefined;
  const [value, memory] = valueNow(environment, term);
  const sequence = sequenceOf(memory, value);
  if (!sequence) return containerOf(memory, value);
  // The elements of a `std::vector<bool>` have no addresses.
  const rows = sequence.strides.every(Number.isInteger) && termOf({ kind: 'rows', type: term.type, sequence });
  const at: Container['at'] = (index) => elementAt(sequence, index);
  return { count: elementCount(sequence), keyed: false, at, rows: (rows as Rows) || undefined };
}

/** The id that a `group` stands for, or an `item` that is not in memory. */
export function ownIds({ dimensions }: Environment, term: Term): Term | undefined {
  const query = term.type.kind === 'record' && OWN_IDS.get(term.type.template);
  const inMemory = term.kind === 'stored' && isIndex(term.type);
  return query && !inMemory ? answerOf(term, query, dimensions) : undefined;
}

/** The elements of a braced list, an `id`, a `range`, an `item`, a `vec` or an `marray`. */
export function listOf(environment: Environment, term: Term): readonly Term[] | undefined {
  if (term.kind === 'list') return term.elements;
  if (!isIndex(term.type) && !isVector(term.type)) return undefined;
  const inline = inlineElements(term.type);
  if (inline && term.kind === 'stored') {
    const { element, offset, count } = inline;
    return Array.from({ length: count }, (_, at) =>
      objectAt(element, offsetBy(term.address, offset + at * element.size)),
    );
  }
  const ids = ownIds(environment, term);
  return ids && listOf(environment, ids);
}

export function toNumber(environment: Environment, term: Term, text: string): Node {
  if (term.kind === 'number') return term;
  const { type } = term;
  if (term.kind === 'stored' && isNumeric(type)) return load(term, text);
  if (term.kind === 'stored' && type.kind === 'array') return converted(term.address, pointerTo(type.element));
  const list = listOf(environment, term);
  if (list?.length === 1) return toNumber(environment, list[0], text);
  const pointer = pointerOf(term, text);
  if (pointer) return isAtomicReference(type) ? toNumber(environment, dereference(pointer, text), text) : pointer;
  const single = accessorLayout(type)?.dimensions === 0 && rowsOf(term);
  const inner = single ? objectAt(single.element, single.address) : heldBy(environment, term);
  if (inner) return toNumber(environment, inner, text);
  const parts = isVector(type) ? 'elements' : 'dimensions';
  if (list) throw new Refusal(`${text} has ${list.length} ${parts}. Choose one, as in ${text}[0].`);
  throw new Refusal(`${text} is not a number: its type is ${typeText(type)}.`);
}
