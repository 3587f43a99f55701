// Turns an expression into closures once, so that it can be evaluated for a million work-items.
import { Refusal } from '../refusal';
import { SIZE, isNumeric, pointerTo, syclClass } from '../values/builtin-types';
import { type NumberValue, type Value, checkAddress, numberValue, writeNumber } from '../values/value';
import { applyBinary, applyUnary, booleanValue, convert, isTrue } from './arithmetic';
import { callMember, functionNamed } from './calls';
import type { Context } from './context';
import { typeNamed, valueNamed } from './names';
import { dereference, listOf, member, partsOf, subscript, toNumber } from './operands';
import { parseExpression } from './parser';
import type { Expression } from './syntax';

export type Evaluator<Result = Value> = (context: Context) => Result;

const BRACED_LIST = syclClass('sycl::id', 'list');

/** Only the console may assign: a watch or a condition that did would change the program at every stop. */
export function compileExpression(source: string, mayAssign = false): Evaluator {
  return new Compiler(mayAssign).value(parseExpression(source));
}

export function compileNumber(source: string): Evaluator<NumberValue> {
  return new Compiler(false).number(parseExpression(source));
}

function conjunctsOf(expression: Expression): Expression[] {
  const isConjunction = expression.kind === 'binary' && expression.operator === '&&';
  return isConjunction ? [...conjunctsOf(expression.left), ...conjunctsOf(expression.right)] : [expression];
}

/** A condition holds if each of its parts does. One part that is known to be false may spare running a work-item. */
export function compileCondition(source: string): Evaluator<boolean>[] {
  return conjunctsOf(parseExpression(source)).map((part) => new Compiler(false).truth(part));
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
      case 'cast': {
        const operand = this.number(expression.operand);
        return (context) => {
          const type = typeNamed(context, expression.type);
          if (!isNumeric(type))
            throw new Refusal(`The debugger casts only to numbers and pointers, not to ${type.name}.`);
          return numberValue(type, convert(operand(context).number, type));
        };
      }
      case 'size-of-type':
        return (context) => numberValue(SIZE, BigInt(typeNamed(context, expression.type).size));
      case 'size-of':
        return this.sizeOf(expression.operand);
      case 'index': {
        const [object, index] = [this.value(expression.object), this.value(expression.index)];
        return (context) =>
          subscript(context, object(context), index(context), expression.object.text, expression.index.text);
      }
      case 'member': {
        const object = this.value(expression.object);
        return (context) => member(context, object(context), expression.name, expression.object.text);
      }
      case 'call':
        return this.call(expression);
    }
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
    const number = this.number(operand);
    if (operator === '!') return (context) => booleanValue(!isTrue(number(context)));
    if (operator !== '*') return (context) => applyUnary(operator, number(context));
    return (context) => {
      const pointer = number(context);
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
    const apply = (context: Context, a: Value, b: Value): NumberValue =>
      applyBinary(operator, toNumber(context, a, left.text), toNumber(context, b, right.text));
    if (operator !== '==' && operator !== '!=') return (context) => apply(context, first(context), second(context));
    return (context) => {
      const [a, b] = [first(context), second(context)];
      const others = b.kind === 'number' ? undefined : listOf(context, b);
      const ones = others && listOf(context, a);
      if (!ones || ones.length !== others.length) return apply(context, a, b);
      const results = ones.map((one, index) => isTrue(apply(context, one, others[index])));
      return booleanValue(operator === '==' ? results.every(Boolean) : results.some(Boolean));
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
      const isType = operand.kind === 'name' && !operand.name.startsWith('$') && !context.lookUp(operand.name);
      const type = isType ? typeNamed(context, { base: operand.name, pointers: 0 }) : value(context).type;
      return numberValue(SIZE, BigInt(type.size));
    };
  }

  private call({ object, name, operands }: Expression & { kind: 'call' }): Evaluator {
    if (!object) {
      const apply = functionNamed(name, operands.length);
      const numbers = operands.map((each) => this.number(each));
      return (context) => apply(...numbers.map((each) => each(context)));
    }
    const receiver = this.value(object);
    const values = operands.map((each) => this.value(each));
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
