// What a value unfolds into.
import { NULL_GUARD } from '../../compiler/abi/host-layout';
import { delinearize } from '../../compiler/kernel/launch';
import { Refusal } from '../refusal';
import { isClass } from './builtin-types';
import { type Container, containerOf, unwrapped } from './containers';
import { elementAt, elementCount, pointedElements, pointee, pointerOf, sequenceOf } from './library-types';
import { type DebugMemory, type NamedValue, type Value } from './value';
import { membersOf, partsOfTuple, valueText } from './value-text';

export interface Child extends NamedValue {
  /** An expression that gives it. */
  readonly expression?: string;
}

export interface Children {
  readonly indexed: boolean;
  readonly count: number;
  /** Where they start in memory. */
  readonly address?: number;
  at(index: number): Child;
}

export function namedChildren(children: readonly Child[], address?: number): Children {
  return { indexed: false, count: children.length, address, at: (index) => children[index] };
}

/** An expression in a form that a subscript or a member can follow. */
function operand(expression: string): string {
  return /^[\p{L}\p{N}_$:.]+$/u.test(expression.replace(/\[[^[\]]*\]|->|\(\)/g, '')) ? expression : `(${expression})`;
}

export function childrenOf(memory: DebugMemory, value: Value, expression?: string): Children | undefined {
  try {
    // No expression leads into a wrapper, or on from `p,4`.
    const inner = unwrapped(memory, value);
    const reachable = inner === value && expression !== undefined && !/[@,][^()[\]{}]*$/.test(expression);
    return unfold(memory, inner, reachable ? operand(expression) : undefined);
  } catch (error) {
    // The value's own text says what is wrong with it.
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

function entriesOf(memory: DebugMemory, { count, keyed, at }: Container): Children {
  const entryAt = (index: number): Child => {
    if (!keyed) return { name: `[${index}]`, value: at(index) };
    const [key, { value }] = membersOf(memory, at(index));
    return { name: `[${valueText(memory, key.value)}]`, value };
  };
  return { indexed: true, count, at: entryAt };
}

function unfold(memory: DebugMemory, value: Value, parent: string | undefined): Children | undefined {
  const child = (name: string, element: Value, suffix = name): Child => {
    return { name, value: element, expression: parent && parent + suffix };
  };
  if (value.kind === 'list') {
    return { indexed: true, count: value.elements.length, at: (index) => child(`[${index}]`, value.elements[index]) };
  }
  const container = containerOf(memory, value);
  if (container) return entriesOf(memory, container);
  const parts = value.kind === 'stored' && partsOfTuple(memory, value);
  if (parts) return namedChildren(parts, value.address);
  if (isClass(value.type, 'std::optional')) return undefined;
  const pointer = pointerOf(memory, value);
  const sequence = pointer ? pointedElements(memory, pointer) : sequenceOf(memory, value);
  const target = pointer && pointee(memory, pointer);
  const oneRecord = target?.type.kind === 'record' && sequence?.shape[0] === 1;
  if (sequence && !oneRecord) {
    const at = (index: number): Child =>
      child(`[${delinearize(index, sequence.shape).join('][')}]`, elementAt(sequence, index));
    return { indexed: true, count: elementCount(sequence), address: sequence.address, at };
  }
  const object = target ?? value;
  if (object.kind !== 'stored' || object.address < NULL_GUARD || object.type.size === 0) return undefined;
  if (target && memory.allocationAt(target.address)?.freed) return undefined;
  const hasElements = target && (sequenceOf(memory, target) ?? containerOf(memory, target));
  const members = hasElements || isClass(object.type, 'std::basic_string') ? [] : membersOf(memory, object);
  if (target && members.length === 0) {
    return namedChildren([{ name: '*', value: target, expression: parent && `*${parent}` }], target.address);
  }
  const access = target ? '->' : '.';
  return namedChildren(
    members.map(({ name, value: member }) => child(name, member, access + name)),
    object.address,
  );
}
