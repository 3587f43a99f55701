import { Refusal } from '../refusal';
import { isClass, isNumeric } from '../values/builtin-types';
import { elementAt, elementCount, sequenceOf } from '../values/library-types';
import type { DebugMemory, NumberValue, StoredValue, Value } from '../values/value';
import { checkAddress, convert, writeNumber } from '../values/value';
import { membersOf } from '../values/value-text';
import { listOf, toNumber } from './objects';
import { valueNow } from './present';
import { type Environment, type Term, termOf } from './tree';

/** The elements of anything that a braced list can be assigned to. */
function partsOf(memory: DebugMemory, value: StoredValue, count: number, text: string): Value[] {
  if (isClass(value.type, 'std::basic_string'))
    throw new Refusal(`The debugger can set only single characters of ${text}.`);
  const sequence = sequenceOf(memory, value);
  const members = sequence ? [] : membersOf(memory, value).map((each) => each.value);
  const size = sequence ? elementCount(sequence) : members.length;
  if (size !== count) throw new Refusal(`${text} takes ${size || 'no list of'} values, not ${count}.`);
  return sequence ? Array.from({ length: count }, (_, index) => elementAt(sequence, index)) : members;
}

export function assign(environment: Environment, target: Value, term: Term, text: string): void {
  const [source, memory] = valueNow(environment, term);
  const read = (each: Term): Value => valueNow(environment, toNumber(environment, each, 'The new value'))[0];
  if (target.kind !== 'stored') throw new Refusal(`${text} is not in memory, so it cannot be set.`);
  const { type } = target;
  if (isNumeric(type)) return writeNumber(memory, target, convert((read(term) as NumberValue).number, type));
  const copyable = type.kind === 'array' || (type.kind === 'record' && type.triviallyCopyable);
  if (source.kind === 'stored' && copyable && type.name === source.type.name.replace(/^const /, '')) {
    checkAddress(memory, source.address, type.size);
    checkAddress(memory, target.address, type.size);
    return memory.write(target.address, memory.linear.bytes.slice(source.address, source.address + type.size));
  }
  const elements = listOf(environment, termOf(source)) ?? [termOf(source)];
  // Every number is read before any is written, as in `v = {v[1], v[0]}`.
  const values = elements.map((each) => (isNumeric(each.type) ? termOf(read(each)) : each));
  partsOf(memory, target, values.length, text).forEach((part, index) => assign(environment, part, values[index], text));
}
