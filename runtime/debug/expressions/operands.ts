// Subscripts, members and equality. `text` names the operand in messages.
import { Refusal } from '../refusal';
import { BOOL, SIZE, isCharacter, isClass, isFloating, isNumeric, syclClass } from '../values/builtin-types';
import { isAccessor, isPointerLike, isString } from '../values/library-types';
import { typeText } from '../values/type-text';
import { charactersOf, membersOf, valueText } from '../values/value-text';
import { binary, booleanNode, chooseAlike, converted, intNode } from './arithmetic';
import { contentsOf, dereference, listOf, memberOf, objectAt, ownIds, pointerOf, rowsOf, toNumber } from './objects';
import { numberNow, valueNow } from './present';
import { type Environment, type Node, type Rows, type Term, node, offsetBy, sizeNode, termOf } from './tree';

const SWIZZLE = syclClass('sycl::vec', 'swizzle');
const HALVES = new Map<string, (index: number, count: number) => boolean>([
  ['lo', (index, count) => index < count / 2],
  ['hi', (index, count) => index >= count / 2],
  ['even', (index) => index % 2 === 0],
  ['odd', (index) => index % 2 === 1],
]);

export function toIndex(environment: Environment, term: Term, text: string): Node {
  const index = toNumber(environment, term, text);
  if (isFloating(index.type) || index.type.kind === 'pointer')
    throw new Refusal(`The index ${text} is not an integer.`);
  return index;
}

function checked(value: Node, limit: Node, text: string): Node {
  if (value.op === 'constant' && limit.op === 'constant' && value.number >= 0 && value.number < limit.number)
    return value;
  const complaint = (index: unknown, count: number): string =>
    `The index ${index} is outside ${text}, ${count === 0 ? 'which is empty' : `whose indices run from 0 to ${count - 1}`}.`;
  return node(value.type, { op: 'below', value, limit, complaint });
}

function rowOf(rows: Rows, index: Node, text: string): Term {
  const { element, shape, strides } = rows;
  const address = offsetBy(rows.address, binary('*', converted(checked(index, shape[0], text), SIZE), strides[0]));
  if (shape.length === 1) return objectAt(element, address);
  return { ...rows, address, shape: shape.slice(1), strides: strides.slice(1) };
}

function elementOf(environment: Environment, elements: readonly Term[], index: Node, text: string): Term {
  const at = checked(index, sizeNode(elements.length), text);
  if (environment.present || at.op === 'constant') return elements[numberNow(environment, at)];
  const numbers = elements.map((each) => toNumber(environment, each, text));
  if (numbers.length === 0) throw new Refusal(`${text} is empty.`);
  // Even the only element is chosen, so that the index is checked.
  return numbers.reduce(
    (earlier, each, place) => chooseAlike(binary('==', at, intNode(place)), each, earlier),
    numbers[0],
  );
}

function indexInto(environment: Environment, object: Term, index: Node, text: string): Term {
  const term = ownIds(environment, object) ?? object;
  if (term.kind === 'list') return elementOf(environment, term.elements, index, text);
  const known = rowsOf(term);
  const contents = known ? undefined : contentsOf(environment, term);
  const rows = known ?? contents?.rows;
  if (rows) return rowOf(rows, index, text);
  if (contents) return termOf(contents.at(numberNow(environment, checked(index, sizeNode(contents.count), text))));
  const pointer = isNumeric(term.type) ? toNumber(environment, term, text) : pointerOf(term);
  if (pointer?.type.kind !== 'pointer')
    throw new Refusal(`${text} cannot be indexed: its type is ${typeText(term.type)}.`);
  return dereference(pointer, text, index);
}

function isText(term: Term): boolean {
  const pointer = pointerOf(term)?.type;
  return term.kind === 'string' || isString(term.type) || (pointer?.kind === 'pointer' && isCharacter(pointer.target));
}

/** Strings compare by their characters, and ids and vectors as wholes. */
export function equality(environment: Environment, one: Term, other: Term, texts: readonly [string, string]): Node {
  if (one.kind !== 'number' && other.kind !== 'number') {
    const both = [one, other];
    if (both.some(({ kind, type }) => kind === 'string' || type.kind === 'record') && both.every(isText)) {
      const [[first, memory], [second]] = both.map((each) => valueNow(environment, each));
      return booleanNode(charactersOf(memory, first) === charactersOf(memory, second));
    }
    const [ones, others] = both.map((each) => listOf(environment, each));
    if (ones && ones.length === others?.length) {
      return ones
        .map((each, at) => equality(environment, each, others[at], texts))
        .reduce((left, right) => node(BOOL, { op: 'logical', operator: '&&', left, right }), booleanNode(true));
    }
  }
  return binary('==', toNumber(environment, one, texts[0]), toNumber(environment, other, texts[1]));
}

/** An accessor or a buffer takes a whole `id` too, and a map takes a key. */
export function subscript(environment: Environment, term: Term, index: Term, text: string, indexText: string): Term {
  const map = term.type.kind === 'record' && term.type.template.endsWith('map') && contentsOf(environment, term);
  if (map) {
    const [wanted, memory] = valueNow(environment, index);
    for (let at = 0; at < map.count; at++) {
      const [key, mapped] = membersOf(memory, map.at(at)).map(({ value }) => termOf(value));
      if (numberNow(environment, equality(environment, key, index, [`A key of ${text}`, indexText]))) return mapped;
    }
    throw new Refusal(`${text} has no key ${valueText(memory, wanted)}.`);
  }
  const into = (rows: Term, each: Term): Term =>
    indexInto(environment, rows, toIndex(environment, each, indexText), text);
  const list = isAccessor(term.type) || isClass(term.type, 'sycl::buffer') ? listOf(environment, index) : undefined;
  if (!list) return into(term, index);
  const rows = rowsOf(term) ?? contentsOf(environment, term)?.rows;
  if (list.length !== rows?.shape.length) {
    throw new Refusal(`${text} has ${rows?.shape.length} dimensions, but ${indexText} has ${list.length}.`);
  }
  return list.reduce(into, rows);
}

/** One element of a `vec`, such as `x`, `r` or `s3`, or a swizzle such as `zyx` or `lo`. */
export function vecComponent(environment: Environment, term: Term, name: string, text: string): Term | undefined {
  if (!isClass(term.type, 'sycl::vec')) return undefined;
  const at = (index: number): Term => indexInto(environment, term, intNode(index), text);
  if (/^s[\dA-F]$/.test(name)) return at(parseInt(name[1], 16));
  const half = HALVES.get(name);
  const elements = /^([xyzw]{1,4}|[rgba]{1,4})$/.test(name)
    ? [...name].map((letter) => at('xyzwrgba'.indexOf(letter) % 4))
    : half && listOf(environment, term)!.filter((_, index, all) => half(index, all.length));
  return elements && (elements.length === 1 ? elements[0] : { kind: 'list', type: SWIZZLE, elements });
}

export function member(environment: Environment, term: Term, name: string, text: string): Term {
  const found = memberOf(term, name) ?? vecComponent(environment, term, name, text);
  if (found) return found;
  if (isPointerLike(term.type)) throw new Refusal(`${text} is a pointer. Write ${text}->${name}.`);
  const [value, memory] = valueNow(environment, term);
  const names = value.kind === 'stored' ? membersOf(memory, value).map((each) => each.name) : [];
  const others = names.length > 0 && !names[0].startsWith('__') ? ` It has ${names.join(', ')}.` : '';
  throw new Refusal(`${typeText(term.type)} has no member ${name}.${others}`);
}
