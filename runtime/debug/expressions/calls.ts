// The member functions that an expression may call. None runs code of the program's.
import { accessorLayout } from '../../compiler/abi/sycl-classes';
import { Refusal } from '../refusal';
import { SIZE, isClass, pointerTo } from '../values/builtin-types';
import { isIndex } from '../values/library-types';
import { typeText } from '../values/type-text';
import { partsOfTuple } from '../values/value-text';
import { binary, booleanNode, converted, linearized, negation, productOf } from './arithmetic';
import { answerOf, indexTerm, queryOf } from './id-queries';
import { contentsOf, dereference, heldBy, listOf, memberOf, pointerOf, rowsOf, toNumber } from './objects';
import { subscript, toIndex, vecComponent } from './operands';
import { numberNow, valueNow } from './present';
import { type Environment, type Node, type Term, sizeNode, termOf } from './tree';

/** Functions that return an `id` or a `range` that the object holds, and the member that holds it. */
const INDEX_GETTERS = new Map([
  ['get_id', ['id_']],
  ['get_range', ['range_']],
  ['get_offset', ['offset_']],
  ['get_global_range', ['global_range_']],
  ['get_local_range', ['local_range_', 'logical_range_']],
  ['get_local_id', ['logical_id_']],
  ['get_logical_local_range', ['logical_range_']],
  ['get_logical_local_id', ['logical_id_']],
]);

function heldIndex(environment: Environment, object: Term, name: string): Term | undefined {
  const held = (memberName: string): Node[] | undefined => {
    const member = memberOf(object, memberName);
    return (
      member && listOf(environment, member)?.map((each) => converted(toNumber(environment, each, 'The value'), SIZE))
    );
  };
  if (name === 'get_linear_id') {
    const [id, range, offset] = ['id_', 'range_', 'offset_'].map(held);
    return id && range && linearized(offset ? id.map((each, at) => binary('-', each, offset[at])) : id, range);
  }
  const numbers = INDEX_GETTERS.get(name)?.map(held).find(Boolean);
  return numbers && indexTerm(name.endsWith('range') ? 'sycl::range' : 'sycl::id', numbers);
}

function query(environment: Environment, object: Term, name: string, hasDimension: boolean): Term | undefined {
  const { dimensions } = environment;
  if (object.type.kind !== 'record' || !object.type.template.startsWith('sycl::')) return undefined;
  const known = queryOf(object.type.template, name, hasDimension);
  return heldIndex(environment, object, name) ?? (known && answerOf(object, known, dimensions));
}

function wrapperFunction(environment: Environment, object: Term, name: string, text: string): Term | undefined {
  const inner = heldBy(environment, object);
  if (name === 'has_value' && isClass(object.type, 'std::optional')) return booleanNode(inner !== undefined);
  if (!inner) return undefined;
  if (name === 'value' || name === 'count' || name === 'load') return inner;
  const end = isClass(object.type, 'std::stack') ? 'back' : 'front';
  return plainFunction(environment, inner, name === 'top' ? end : name, text);
}

function containerFunction(environment: Environment, object: Term, name: string, text: string): Term | undefined {
  const known = rowsOf(object);
  const contents = known ? undefined : contentsOf(environment, object);
  const rows = known ?? contents?.rows;
  const count = rows ? productOf(rows.shape) : contents && sizeNode(contents.count);
  if (!count) return undefined;
  if (name === 'size' || name === 'length' || name === 'get_count') return count;
  if (name === 'empty') return negation(count);
  if (name === 'front' || name === 'back') {
    const last = numberNow(environment, count) - 1;
    if (last < 0) throw new Refusal(`${text} is empty.`);
    const all = contents ?? contentsOf(environment, object);
    return all && termOf(all.at(name === 'front' ? 0 : last));
  }
  if (!rows) return undefined;
  if (name === 'byte_size') return binary('*', count, sizeNode(rows.element.size));
  const data = accessorLayout(object.type)?.data;
  if (!data)
    return ['data', 'c_str', 'begin'].includes(name) ? converted(rows.address, pointerTo(rows.element)) : undefined;
  const pointer = (name === 'get_pointer' || name === 'get_multi_ptr') && memberOf(object, data.name);
  return pointer ? pointerOf(pointer) : undefined;
}

function tuplePart(environment: Environment, object: Term, name: string): Term | undefined {
  const [value, memory] = valueNow(environment, object);
  const part = value.kind === 'stored' && partsOfTuple(memory, value)?.find((each) => each.name === name);
  return part ? termOf(part.value) : undefined;
}

/** One that takes no operands. What can be resolved ahead is tried first. */
function plainFunction(environment: Environment, object: Term, name: string, text: string): Term | undefined {
  const range = name === 'size' && (heldIndex(environment, object, 'get_range') ?? object);
  if (range && isIndex(range.type)) {
    return productOf(listOf(environment, range)!.map((each) => converted(toIndex(environment, each, text), SIZE)));
  }
  const pointer = pointerOf(object);
  if (pointer && (name === 'get' || name === 'get_raw')) return pointer;
  if (pointer && name === 'load') return dereference(pointer, text);
  return (
    vecComponent(environment, object, name, text) ??
    wrapperFunction(environment, object, name, text) ??
    containerFunction(environment, object, name, text) ??
    tuplePart(environment, object, name)
  );
}

export function callMember(environment: Environment, object: Term, name: string, operands: Term[], text: string): Term {
  const [operand] = operands as [Term?];
  const result = operands.length <= 1 && query(environment, object, name, operand !== undefined);
  if (result)
    return operand ? subscript(environment, result, operand, `${text}.${name}()`, `given to ${name}`) : result;
  if (operands.length === 1 && (name === 'at' || name === 'get')) {
    return subscript(environment, object, operands[0], text, `given to ${name}`);
  }
  const known = !operand && plainFunction(environment, object, name, text);
  if (known) return known;
  throw new Refusal(
    `The debugger cannot call ${name} on ${typeText(object.type)}. It knows id queries, sizes and elements.`,
  );
}
