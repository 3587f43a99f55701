// Accessors, pointers and arrays as the memory view draws them.
import type { SourceType } from '../../compiler/llvm/source-type';
import type { LaunchControl } from '../control/launch-control';
import type { ElementAccess, ElementPlace, MemoryContents, MemoryDescription } from '../protocol';
import { orRefusal, Refusal } from '../refusal';
import { spaceOfAllocation } from '../values/program-memory';
import { isClass, isFloating, isNumeric, isSigned } from '../values/builtin-types';
import {
  elementAddress,
  elementAt,
  elementCount,
  elementsOf,
  indexOfAddress,
  isIndex,
  isString,
  sequenceOf,
} from '../values/library-types';
import { typeText } from '../values/type-text';
import { type DebugMemory, type NamedValue, type Sequence, type StoredValue, readNumber } from '../values/value';
import { membersOf, valueText } from '../values/value-text';
import { pack } from './across';
import { namesBySpace } from './frames';
import type { Inspector } from './inspector';

const MAX_ELEMENTS = 1 << 22;
const MAX_TEXTS = 1 << 14;
const MAX_COMPONENTS = 16;
const CHUNK = 256;

export interface MemoryWindow {
  readonly expression: string;
  readonly start?: number;
  readonly count?: number;
  readonly texts?: boolean;
}

/** The numbers that make the first element: itself, or the parts of a `vec` or of a struct of numbers. */
function componentsOf(memory: DebugMemory, sequence: Sequence): StoredValue[] {
  const first = elementAt(sequence, 0);
  if (isNumeric(first.type)) return first.type.kind === 'pointer' ? [] : [first];
  if (isString(first.type) || isClass(first.type, 'std::vector')) return [];
  const inner = sequenceOf(memory, first);
  const parts = inner
    ? Array.from({ length: Math.min(elementCount(inner), MAX_COMPONENTS + 1) }, (_, index) => elementAt(inner, index))
    : membersOf(memory, first).map(({ value }) => value as StoredValue);
  const inside = ({ type, address }: StoredValue): boolean =>
    isNumeric(type) && type.kind !== 'pointer' && address >= first.address && address < first.address + first.type.size;
  return parts.length <= MAX_COMPONENTS && parts.every(inside) ? parts : [];
}

/** An array of arrays has the dimensions of both. */
function flattened(sequence: Sequence): Sequence {
  const { element, address, shape, strides } = sequence;
  if (element.kind !== 'array' || shape.length >= 3) return sequence;
  const inner = { shape: [...shape, element.count], strides: [...strides, element.element.size] };
  return flattened({ element: element.element, address, ...inner });
}

function describe(memory: DebugMemory, name: string, sequence: Sequence): MemoryDescription {
  const components = componentsOf(memory, sequence);
  const type = components[0]?.type ?? sequence.element;
  const allocation = memory.allocationAt(sequence.address);
  return {
    name,
    space: allocation ? spaceOfAllocation(allocation) : 'host',
    elementType: typeText(sequence.element),
    components: components.length,
    componentKind: isFloating(type) ? 'float' : type.size === 1 ? 'byte' : 'integer',
    shape: sequence.shape,
  };
}

export function listMemories(inspector: Inspector): MemoryDescription[] {
  const { launch } = inspector;
  const { context, owner } = inspector.frame();
  const spaces = owner && namesBySpace(launch!, owner.item, owner.depth);
  const variables: NamedValue[] = spaces ? [...spaces.local, ...spaces.global] : context.visible();
  return variables.flatMap(({ name, value }, index) => {
    if (isIndex(value.type) || isString(value.type) || variables.findIndex((each) => each.name === name) < index)
      return [];
    const description = orRefusal(() => {
      const sequence = elementsOf(context.memory, value);
      return sequence && elementCount(sequence) > 0 ? describe(context.memory, name, flattened(sequence)) : [];
    });
    return description instanceof Refusal ? [] : description;
  });
}

/** The usual types skip the checks and the bigints of `readNumber`, since a picture has millions of numbers. */
function readerOf(memory: DebugMemory, type: SourceType): (address: number) => number {
  const { view } = memory.linear;
  if (isFloating(type) && type.size === 4) return (address) => view.getFloat32(address, true);
  if (isFloating(type) && type.size === 8) return (address) => view.getFloat64(address, true);
  if (type.size === 1 && !isSigned(type)) return (address) => view.getUint8(address);
  if (type.size === 4)
    return (address) => (isSigned(type) ? view.getInt32(address, true) : view.getUint32(address, true));
  return (address) => Number(readNumber(memory, { kind: 'stored', type, address }));
}

function readNumbers(memory: DebugMemory, sequence: Sequence, start: number, count: number): Float32Array {
  const components = componentsOf(memory, sequence);
  const numbers = new Float32Array(count * components.length);
  const unchecked = { ...memory, isUninitialized: () => false };
  components.forEach((component, at) => {
    const read = readerOf(unchecked, component.type);
    for (let index = 0; index < count; index++) {
      const address = elementAddress(sequence, start + index) + component.address - sequence.address;
      const bitField =
        component.bits && (components.length === 1 ? elementAt(sequence, start + index) : { ...component, address });
      numbers[index * components.length + at] = bitField ? Number(readNumber(unchecked, bitField)) : read(address);
    }
  });
  return numbers;
}

function unwrittenRuns(memory: DebugMemory, sequence: Sequence, start: number, count: number): [number, number][] {
  const runs: [number, number][] = [];
  const addressOf = (index: number): number => Math.floor(elementAddress(sequence, index));
  // A struct's padding is never written, so an element counts as written once its first byte is.
  for (let chunk = start; chunk < start + count; chunk += CHUNK) {
    const end = Math.min(chunk + CHUNK, start + count);
    if (!memory.isUninitialized(addressOf(chunk), addressOf(end - 1) + 1 - addressOf(chunk))) continue;
    for (let index = chunk; index < end; index++) {
      if (!memory.isUninitialized(addressOf(index), 1)) continue;
      const last = runs.at(-1);
      if (last && last[0] + last[1] === index) last[1]++;
      else runs.push([index, 1]);
    }
  }
  return runs;
}

function accessesTo(
  launch: LaunchControl | undefined,
  sequence: Sequence,
  write: boolean,
  shown: (index: number) => boolean,
): ElementAccess[] {
  if (!launch) return [];
  const { runner, focus } = launch;
  const items = new Map<number, number>();
  for (const access of runner.accesses) {
    if (access.write !== write) continue;
    for (let offset = 0; offset < access.size; offset += sequence.element.size || 1) {
      const index = indexOfAddress(sequence, access.address + offset);
      if (index !== undefined && shown(index) && (!items.has(index) || access.item === focus.index))
        items.set(index, access.item);
    }
  }
  return [...items].map(([index, item]) => {
    return { index, globalId: runner.idsOf(runner.items[item]).globalId, byFocus: item === focus.index };
  });
}

/** Which element an expression names: of the array that it subscripts, or else of one of `among`. */
export function locateElement(
  inspector: Inspector,
  expression: string,
  among: readonly string[],
): ElementPlace | undefined {
  const { value, context } = inspector.find(expression);
  if (value.kind !== 'stored') return undefined;
  const subscripted = /^([^[]+)\[/.exec(expression)?.[1].trim();
  for (const memory of subscripted ? [subscripted, ...among] : among) {
    const elements = orRefusal(() => elementsOf(context.memory, inspector.find(memory).value));
    if (!elements || elements instanceof Refusal) continue;
    const sequence = flattened(elements);
    const index = value.type.size <= sequence.element.size ? indexOfAddress(sequence, value.address) : undefined;
    if (index !== undefined && memory !== expression) return { memory, index };
  }
  return undefined;
}

export function readMemoryPicture(inspector: Inspector, window: MemoryWindow): MemoryContents {
  const { expression, texts } = window;
  const { value, context } = inspector.find(expression);
  const { memory } = context;
  const elements = elementsOf(memory, value);
  if (!elements)
    throw new Refusal(`${expression} is not an accessor, an array, a container or a pointer into an allocation.`);
  const sequence = flattened(elements);
  const start = Math.min(Math.max(0, Math.floor(window.start ?? 0)), elementCount(sequence));
  const wanted = Math.max(0, Math.floor(window.count ?? Infinity));
  const count = Math.min(wanted, elementCount(sequence) - start, texts ? MAX_TEXTS : MAX_ELEMENTS);
  const shown = (index: number): boolean => index >= start && index < start + count;
  return {
    ...describe(memory, expression, sequence),
    start,
    count,
    numbers: pack(readNumbers(memory, sequence, start, count)),
    texts: texts
      ? Array.from({ length: count }, (_, index) => valueText(memory, elementAt(sequence, start + index)))
      : undefined,
    unwritten: unwrittenRuns(memory, sequence, start, count),
    reads: accessesTo(inspector.launch, sequence, false, shown),
    writes: accessesTo(inspector.launch, sequence, true, shown),
  };
}
