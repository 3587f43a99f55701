// Gives an expression its one meaning, as a typed tree.
import type { SourceType } from '../../compiler/llvm/source-type';
import { Refusal } from '../refusal';
import { BOOL, CHAR, isClass, isNumeric, pointerTo, syclClass } from '../values/builtin-types';
import { checkAddress } from '../values/value';
import { binary, booleanNode, chooseAlike, converted, negation, unary } from './arithmetic';
import { assign } from './assignment';
import { callMember } from './calls';
import { callFunction, elementWise, isFunction, unknownFunction } from './functions';
import { ID_VARIABLES, answer } from './id-queries';
import { addressOf, dereference, heldBy, toNumber } from './objects';
import { equality, member, subscript, toIndex } from './operands';
import type { Expression, TypeName } from './syntax/syntax';
import { NeedsPresent, numberNow, valueNow } from './present';
import { type Environment, type Node, type Term, constant, node, sizeNode, termOf } from './tree';

type Of<Kind> = Expression & { kind: Kind };

const ORDERINGS = ['<', '<=', '>', '>='];
const BRACED_LIST = syclClass('sycl::id', 'list');

export class Resolver {
  constructor(private readonly environment: Environment) {}

  number(expression: Expression): Node {
    return toNumber(this.environment, this.term(expression), expression.text);
  }

  /** A `bool`. Ahead of time it refuses nothing, since the program may never come to the part that is at fault. */
  condition(expression: Expression): Node {
    const resolve = (environment: Environment): Node => converted(new Resolver(environment).number(expression), BOOL);
    if (this.environment.present) return resolve(this.environment);
    const part = (ahead: Node | Refusal): Node => node(BOOL, { op: 'part', text: expression.text, ahead, resolve });
    try {
      return part(resolve(this.environment));
    } catch (error) {
      if (error instanceof Refusal) return part(error);
      throw error;
    }
  }

  term(expression: Expression): Term {
    const { environment } = this;
    switch (expression.kind) {
      case 'literal':
        return constant(expression.type, expression.number);
      case 'string':
        return { kind: 'string', type: pointerTo(CHAR), characters: expression.characters };
      case 'name':
        return this.named(expression.name);
      case 'list':
        return { kind: 'list', type: BRACED_LIST, elements: expression.elements.map((each) => this.term(each)) };
      case 'unary':
        return this.unary(expression);
      case 'binary':
        return this.binary(expression);
      case 'conditional':
        return this.conditional(expression);
      case 'assignment': {
        const [target] = valueNow(environment, this.term(expression.target));
        assign(environment, target, this.term(expression.source), expression.target.text);
        return termOf(target);
      }
      case 'cast':
        return this.cast(expression.type, expression.operand);
      case 'size-of-type':
        return sizeNode(this.type(expression.type).size);
      case 'size-of':
        return this.sizeOf(expression.operand);
      case 'index': {
        const { object, index } = expression;
        return subscript(environment, this.term(object), this.term(index), object.text, index.text);
      }
      case 'repeat':
        return this.repeat(expression);
      case 'member':
        return member(environment, this.term(expression.object), expression.name, expression.object.text);
      case 'call':
        return this.call(expression);
    }
  }

  private type({ base, pointers }: TypeName): SourceType {
    let type = typeof base === 'string' ? this.environment.declarations?.type(base) : base;
    if (!type) throw new Refusal(`The program uses no type named ${base as string} here.`);
    for (let level = 0; level < pointers; level++) type = pointerTo(type);
    return type;
  }

  private named(name: string): Term {
    const { dimensions, declarations } = this.environment;
    const query = ID_VARIABLES.get(name);
    if (query) {
      if (!dimensions) throw new Refusal(`${name} has a value only in a kernel.`);
      return answer(query, dimensions);
    }
    if (name.startsWith('$')) throw new Refusal(`There is no ${name}. Try ${[...ID_VARIABLES.keys()].join(', ')}.`);
    const variable = this.environment.variable(name);
    if (variable) return variable;
    const folded = declarations?.constant(name);
    if (folded) return termOf(folded);
    if (declarations?.hasOuterVariable(name)) {
      throw new Refusal(`${name} belongs to the function around this lambda, which does not capture it.`);
    }
    const macro = declarations?.macros.get(name);
    if (macro?.parameters) throw new Refusal(`The macro is ${name}(${macro.parameters.join(', ')}).`);
    throw new Refusal(`There is no variable named ${name} here.`);
  }

  private cast(name: TypeName, operand: Expression): Term {
    const type = this.type(name);
    if (!isNumeric(type)) throw new Refusal(`The debugger casts only to numbers and pointers, not to ${type.name}.`);
    return converted(this.number(operand), type);
  }

  private unary({ operator, operand }: Of<'unary'>): Term {
    const { environment } = this;
    const [term, { text }] = [this.term(operand), operand];
    if (operator === '&') {
      if (term.kind !== 'stored' || term.bits) throw new Refusal(`${text} has no address.`);
      return addressOf(term);
    }
    if (operator === '!') return negation(toNumber(environment, term, text));
    if (operator !== '*') return elementWise(environment, [term], [text], (each) => unary(operator, each));
    if (isClass(term.type, 'std::optional')) {
      const held = heldBy(environment, term);
      if (!held) throw new Refusal(`${text} is empty.`);
      return held;
    }
    const pointer = toNumber(environment, term, text);
    if (pointer.type.kind !== 'pointer') throw new Refusal(`${text} is not a pointer.`);
    return dereference(pointer, text);
  }

  private binary({ operator, left, right }: Of<'binary'>): Term {
    const { environment } = this;
    if (operator === '&&' || operator === '||') {
      const [first, decides] = [this.condition(left), operator === '||'];
      if (!environment.present)
        return node(BOOL, { op: 'logical', operator, left: first, right: this.condition(right) });
      // The right side must not even be resolved unless it is reached: that may refuse, or assign.
      return Boolean(numberNow(environment, first)) === decides ? booleanNode(decides) : this.condition(right);
    }
    const [first, second] = [this.term(left), this.term(right)];
    const texts = [left.text, right.text] as const;
    if (operator === '==') return equality(environment, first, second, texts);
    if (operator === '!=') return negation(equality(environment, first, second, texts));
    const apply = (one: Node, other: Node): Node => binary(operator, one, other);
    if (!ORDERINGS.includes(operator)) return elementWise(environment, [first, second], texts, apply);
    return apply(toNumber(environment, first, left.text), toNumber(environment, second, right.text));
  }

  private conditional({ test, then, otherwise }: Of<'conditional'>): Term {
    const { environment } = this;
    const truth = this.condition(test);
    if (environment.present) return this.term(numberNow(environment, truth) ? then : otherwise);
    const [one, other] = [then, otherwise].map((side) => {
      const term = this.term(side);
      if (term.type.kind === 'array') throw new NeedsPresent();
      return toNumber(environment, term, side.text);
    });
    return chooseAlike(truth, one, other);
  }

  private repeat({ first, count }: Of<'repeat'>): Term {
    const { environment } = this;
    const [element, memory] = valueNow(environment, this.term(first));
    const number = numberNow(environment, toIndex(environment, this.term(count), count.text));
    if (element.kind !== 'stored' || element.bits) throw new Refusal(`${first.text} has no address.`);
    if (number < 1) throw new Refusal(`${count.text} is not a positive count.`);
    const size = number * element.type.size;
    checkAddress(memory, element.address, size);
    const name = `${element.type.name}[${number}]`;
    return termOf({ ...element, type: { kind: 'array', name, size, element: element.type, count: number } });
  }

  /** The parser cannot tell `sizeof(Point)` from `sizeof(point)`. */
  private sizeOf(operand: Expression): Term {
    const { environment } = this;
    const named =
      operand.kind === 'name' && !environment.variable(operand.name) && environment.declarations?.type(operand.name);
    return sizeNode((named || this.term(operand).type).size);
  }

  /** The parser cannot tell `real(n)` from a call, such as that of a `private_memory`. */
  private conversion(name: string, operand: Expression): Term {
    const { environment } = this;
    const object = environment.variable(name);
    if (object && isClass(object.type, 'sycl::private_memory')) return heldBy(environment, object) ?? object;
    if (!environment.declarations?.type(name)) throw unknownFunction(name);
    return this.cast({ base: name, pointers: 0 }, operand);
  }

  private call({ object, name, operands }: Of<'call'>): Term {
    if (!object && operands.length === 1 && !isFunction(name)) return this.conversion(name, operands[0]);
    const terms = (): Term[] => operands.map((each) => this.term(each));
    if (object) return callMember(this.environment, this.term(object), name, terms(), object.text);
    const texts = operands.map(({ text }) => text);
    return callFunction(this.environment, name, terms, texts);
  }
}
