// Turns an expression into closures once, so that it can be evaluated for a million work-items.
import { Refusal } from '../refusal';
import { CHAR, SIZE, isClass, isNumeric, pointerTo, syclClass } from '../values/builtin-types';
import { unwrapped } from '../values/containers';
import { type NumberValue, type Value, checkAddress, numberValue, writeNumber } from '../values/value';
import { applyBinary, applyUnary, booleanValue, convert, isTrue } from './arithmetic';
import { callMember } from './calls';
import type { Context } from './context';
import { callFunction, elementWise, isFunction, unknownFunction } from './functions';
import type { Macros } from './macros';
import { typeNamed, valueNamed } from './names';
import { areEqual, dereference, listOf, member, partsOf, subscript, toIndex, toNumber } from './operands';
import { parseExpression } from './parser';
import type { Expression, TypeName } from './syntax';

export type Evaluator<Result = Value> = (context: Context) => Result;

const ORDERINGS = ['<', '<=', '>', '>='];
const BRACED_LIST = syclClass('sycl::id', 'list');

/** A macro may mean one thing here and another there, so the source is compiled for each table that it meets. */
function underMacros<Result>(
  source: string,
  compile: (expression: Expression) => Evaluator<Result>,
): Evaluator<Result> {
  const compiled = new Map<Macros | undefined, Evaluator<Result>>();
  return (context) => {
    const macros = context.declarations?.macros;
    if (!compiled.has(macros)) compiled.set(macros, compile(parseExpression(source, macros)));
    return compiled.get(macros)!(context);
  };
}

/** Only the console may assign: a watch or a condition that did would change the program at every stop. */
export function compileExpression(source: string, mayAssign = false): Evaluator {
  return underMacros(source, (expression) => new Compiler(mayAssign).value(expression));
}

export function compileNumber(source: string): Evaluator<NumberValue> {
  return underMacros(source, (expression) => new Compiler(false).number(expression));
}

/** Refuses what is wrong wherever it is evaluated. */
export function checkSyntax(source: string): void {
  new Compiler(false).value(parseExpression(source));
}

export function assign(context: Context, target: Value, source: Value, text: string): void {
  const { memory } = context;
  if (target.kind !== 'stored') throw new Refusal(`${text} is not in memory, so it cannot be set.`);
  if (isNumeric(target.type)) {
    return writeNumber(memory, target, convert(toNumber(context, source, 'The new value').number, target.type));
  }
  const { type } = target;
  const copyable = type.kind === 'array' || (type.kind === 'record' && type.triviallyCopyable);
  if (source.kind === 'stored' && copyable && type.name === source.type.name.replace(/^const /, '')) {
    checkAddress(memory, source.address, type.size);
    checkAddress(memory, target.address, type.size);
    return memory.write(target.address, memory.linear.bytes.slice(source.address, source.address + type.size));
  }
  const elements = listOf(context, source) ?? [source];
  // Every number is read before any is written, as in `v = {v[1], v[0]}`.
  const read = elements.map((each) => (isNumeric(each.type) ? toNumber(context, each, 'The new value') : each));
  partsOf(context, target, read.length, text).forEach((part, index) => assign(context, part, read[index], text));
}

class Compiler {
  constructor(private readonly mayAssign: boolean) {}

  number(expression: Expression): Evaluator<NumberValue> {
    const value = this.value(expression);
    return (context) => toNumber(context, value(context), expression.text);
  }

  truth(expression: Expression): Evaluator<boolean> {
    const number = this.number(expression);
    return (context) => isTrue(number(context));
  }

  value(expression: Expression): Evaluator {
    switch (expression.kind) {
      case 'literal': {
        const value = numberValue(expression.type, expression.number);
        return () => value;
      }
      case 'string':
        return () => ({ kind: 'string', type: pointerTo(CHAR), characters: expression.characters });
      case 'name':
        return (context) => valueNamed(context, expression.name);
      case 'list': {
        const elements = expression.elements.map((each) => this.value(each));
        return (context) => ({ kind: 'list', type: BRACED_LIST, elements: elements.map((each) => each(context)) });
      }
      case 'unary':
        return this.unary(expression);
      case 'binary':
        return this.binary(expression);
      case 'conditional': {
        const test = this.truth(expression.test);
        const [then, otherwise] = [this.value(expression.then), this.value(expression.otherwise)];
        return (context) => (test(context) ? then : otherwise)(context);
      }
      case 'assignment':
        return this.assignment(expression);
      case 'cast':
        return this.cast(expression.type, expression.operand);
      case 'size-of-type':
        return (context) => numberValue(SIZE, BigInt(typeNamed(context.declarations, expression.type).size));
      case 'size-of':
        return this.sizeOf(expression.operand);
      case 'index': {
        const [object, index] = [this.value(expression.object), this.value(expression.index)];
        return (context) =>
          subscript(context, object(context), index(context), expression.object.text, expression.index.text);
      }
      case 'repeat':
        return this.repeat(expression);
      case 'member': {
        const object = this.value(expression.object);
        return (context) => member(context, object(context), expression.name, expression.object.text);
      }
      case 'call':
        return this.call(expression);
    }
  }

  private cast(name: TypeName, operand: Expression): Evaluator {
    const number = this.number(operand);
    return (context) => {
      const type = typeNamed(context.declarations, name);
      if (!isNumeric(type)) throw new Refusal(`The debugger casts only to numbers and pointers, not to ${type.name}.`);
      return numberValue(type, convert(number(context).number, type));
    };
  }

  private unary({ operator, operand }: Expression & { kind: 'unary' }): Evaluator {
    if (operator === '&') {
      const object = this.value(operand);
      return (context) => {
        const value = object(context);
        if (value.kind !== 'stored' || value.bits) throw new Refusal(`${operand.text} has no address.`);
        return numberValue(pointerTo(value.type), BigInt(value.address));
      };
    }
    const value = this.value(operand);
    if (operator === '!') return (context) => booleanValue(!isTrue(toNumber(context, value(context), operand.text)));
    if (operator !== '*') {
      return (context) => elementWise(context, [value(context)], [operand.text], (each) => applyUnary(operator, each));
    }
    return (context) => {
      const object = value(context);
      const held = isClass(object.type, 'std::optional') && unwrapped(context.memory, object);
      if (held === object) throw new Refusal(`${operand.text} is empty.`);
      if (held) return held;
      const pointer = toNumber(context, object, operand.text);
      if (pointer.type.kind !== 'pointer') throw new Refusal(`${operand.text} is not a pointer.`);
      return dereference(context, pointer, 0, operand.text);
    };
  }

  private binary({ operator, left, right }: Expression & { kind: 'binary' }): Evaluator {
    if (operator === '&&' || operator === '||') {
      const [first, second] = [this.truth(left), this.truth(right)];
      if (operator === '&&') return (context) => booleanValue(first(context) && second(context));
      return (context) => booleanValue(first(context) || second(context));
    }
    const [first, second] = [this.value(left), this.value(right)];
    const texts = [left.text, right.text] as const;
    if (operator === '==' || operator === '!=') {
      return (context) =>
        booleanValue(areEqual(context, first(context), second(context), texts) === (operator === '=='));
    }
    const apply = (one: NumberValue, other: NumberValue): NumberValue => applyBinary(operator, one, other);
    if (!ORDERINGS.includes(operator))
      return (context) => elementWise(context, [first(context), second(context)], texts, apply);
    return (context) =>
      apply(toNumber(context, first(context), left.text), toNumber(context, second(context), right.text));
  }

  private repeat({ first, count }: Expression & { kind: 'repeat' }): Evaluator {
    const [start, length] = [this.value(first), this.value(count)];
    return (context) => {
      const [element, number] = [start(context), toIndex(context, length(context), count.text)];
      if (element.kind !== 'stored' || element.bits) throw new Refusal(`${first.text} has no address.`);
      if (number < 1) throw new Refusal(`${count.text} is not a positive count.`);
      const size = number * element.type.size;
      checkAddress(context.memory, element.address, size);
      const name = `${element.type.name}[${number}]`;
      return { ...element, type: { kind: 'array', name, size, element: element.type, count: number } };
    };
  }

  private assignment({ target, source }: Expression & { kind: 'assignment' }): Evaluator {
    if (!this.mayAssign) throw new Refusal('Only the Debug Console can assign. To compare, write ==.');
    const [object, value] = [this.value(target), this.value(source)];
    return (context) => {
      const assigned = object(context);
      assign(context, assigned, value(context), target.text);
      return assigned;
    };
  }

  /** The parser cannot tell `sizeof(Point)` from `sizeof(point)`. */
  private sizeOf(operand: Expression): Evaluator {
    const value = this.value(operand);
    return (context) => {
      const named =
        operand.kind === 'name' && !context.lookUp(operand.name) && context.declarations?.type(operand.name);
      const type = named || value(context).type;
      return numberValue(SIZE, BigInt(type.size));
    };
  }

  /** The parser cannot tell `real(n)` from a call, such as that of a `private_memory`. */
  private conversion(name: string, operand: Expression): Evaluator {
    const cast = this.cast({ base: name, pointers: 0 }, operand);
    return (context) => {
      const object = context.lookUp(name);
      if (object && isClass(object.type, 'sycl::private_memory')) return unwrapped(context.memory, object);
      if (!context.declarations?.type(name)) throw unknownFunction(name);
      return cast(context);
    };
  }

  private call({ object, name, operands }: Expression & { kind: 'call' }): Evaluator {
    if (!object && operands.length === 1 && !isFunction(name)) return this.conversion(name, operands[0]);
    const values = operands.map((each) => this.value(each));
    if (!object) {
      const texts = operands.map(({ text }) => text);
      return (context) => callFunction(context, name, () => values.map((each) => each(context)), texts);
    }
    const receiver = this.value(object);
    return (context) =>
      callMember(
        context,
        receiver(context),
        name,
        values.map((each) => each(context)),
        object.text,
      );
  }
}
