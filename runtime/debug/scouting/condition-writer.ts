// Compiles a breakpoint's condition to kernel IR. `expressions/compile.ts` is the model, and has the last word.
import { jump, newBlock } from '../../kernel/control-flow';
import type { Block } from '../../kernel/ir';
import { type Operator, isFloatOperator, isMathFunction, MATH_FUNCTIONS } from '../../kernel/operators';
import { commonType } from '../expressions/arithmetic';
import { INDEX_GETTERS } from '../expressions/calls';
import { isFunction, plainName } from '../expressions/functions';
import { queryOf } from '../expressions/id-queries';
import { typeNamed } from '../expressions/names';
import { componentIndex } from '../expressions/operands';
import type { ArithmeticOperator, Expression, TypeName } from '../expressions/syntax';
import type { Declarations } from '../names/declarations';
import { Refusal } from '../refusal';
import { BOOL, DOUBLE, INT, SIZE, isClass, isFloating, pointerTo, syclClass } from '../values/builtin-types';
import { isIndex, isVector } from '../values/library-types';
import type { ObjectTerms } from './object-terms';
import { type NumberTerm, type Term, type TermWriter, Untranslatable, numberTerm } from './terms';

export class ConditionWriter {
  /** The parts that only the interpreter can evaluate. */
  readonly untranslated: string[] = [];

  constructor(
    private readonly writer: TermWriter,
    private readonly objects: ObjectTerms,
    private readonly declarations: Declarations | undefined,
  ) {}

  /** Ends the block. A part of `&&` or `||` that cannot be translated counts as true, so no stop is ever missed. */
  branch(condition: Expression, mayHold: Block, fails: Block): void {
    const { builder } = this.writer;
    if (condition.kind === 'binary' && (condition.operator === '&&' || condition.operator === '||')) {
      const right = newBlock();
      if (condition.operator === '&&') this.branch(condition.left, right, fails);
      else this.branch(condition.left, mayHold, right);
      builder.block = right;
      return this.branch(condition.right, mayHold, fails);
    }
    const [before, start] = [builder.block, newBlock()];
    try {
      builder.block = start;
      this.writer.branch(this.number(condition), mayHold, fails);
      jump(before, start);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (error instanceof Untranslatable) this.untranslated.push(condition.text);
      jump(before, mayHold);
    }
  }

  private number(expression: Expression): NumberTerm {
    return this.objects.number(this.term(expression));
  }

  private term(expression: Expression): Term {
    const { writer, objects } = this;
    switch (expression.kind) {
      case 'literal':
        return writer.constant(expression);
      case 'name':
        return objects.named(expression.name);
      case 'list':
        return {
          kind: 'list',
          type: syclClass('sycl::id'),
          elements: expression.elements.map((each) => this.term(each)),
        };
      case 'unary':
        return this.unary(expression);
      case 'binary':
        return this.binary(expression);
      case 'conditional':
        return writer.choose(
          this.number(expression.test),
          () => this.number(expression.then),
          () => this.number(expression.otherwise),
        );
      case 'cast':
        return this.cast(expression.type, expression.operand);
      case 'size-of-type':
        return writer.constant({ type: SIZE, number: BigInt(typeNamed(this.declarations, expression.type).size) });
      case 'index':
        return objects.subscript(this.term(expression.object), this.term(expression.index));
      case 'member': {
        const object = this.term(expression.object);
        return objects.member(object, expression.name) ?? this.component(object, expression.name);
      }
      case 'call':
        return expression.object ? this.callMember(this.term(expression.object), expression) : this.call(expression);
      case 'string':
      case 'repeat':
      case 'size-of':
      case 'assignment':
        throw new Untranslatable();
    }
  }

  private cast(type: TypeName, operand: Expression): Term {
    return this.writer.convert(this.number(operand), typeNamed(this.declarations, type));
  }

  private unary({ operator, operand }: Expression & { kind: 'unary' }): Term {
    const { writer } = this;
    if (operator === '&') {
      const object = this.term(operand);
      if (object.kind !== 'stored') throw new Untranslatable();
      return numberTerm(pointerTo(object.type), object.address);
    }
    const number = this.number(operand);
    if (operator === '*') return this.objects.pointee(number);
    if (operator === '!') return writer.binary('==', number, writer.integer(0));
    return writer.binary(operator === '~' ? '^' : '*', number, writer.integer(operator === '+' ? 1 : -1));
  }

  private binary({ operator, left, right }: Expression & { kind: 'binary' }): Term {
    const { writer, objects } = this;
    if (operator === '&&' || operator === '||') {
      const second = (): NumberTerm => writer.convert(this.number(right), BOOL);
      const known = (): NumberTerm => writer.integer(Number(operator === '||'));
      return writer.choose(this.number(left), operator === '&&' ? second : known, operator === '&&' ? known : second);
    }
    const [first, second] = [this.term(left), this.term(right)];
    if (/^[<>]=?$/.test(operator)) return writer.binary(operator, objects.number(first), objects.number(second));
    if (operator !== '==' && operator !== '!=') return this.elementWise(operator, first, second);
    const [ones, others] = [first, second].map((each) => objects.list(each) ?? [each]);
    if (ones.length !== others.length) throw new Untranslatable();
    return ones
      .map((one, at) => writer.binary(operator, objects.number(one), objects.number(others[at])))
      .reduce((all, each) => writer.binary(operator === '==' ? '&' : '|', all, each));
  }

  private elementWise(operator: ArithmeticOperator, ...operands: [Term, Term]): Term {
    const { writer, objects } = this;
    const lists = operands.map((each) => objects.list(each));
    const shaped = lists.findIndex((list) => list !== undefined && list.length > 1);
    if (shaped < 0) return writer.binary(operator, objects.number(operands[0]), objects.number(operands[1]));
    const [{ type }, model] = [operands[shaped], lists[shaped]!];
    if (lists.some((list) => list && list.length !== model.length)) throw new Untranslatable();
    const elements = model.map((element, index) => {
      const typed = (term: NumberTerm): NumberTerm => (isVector(type) ? writer.convert(term, element.type) : term);
      const [left, right] = operands.map((each, at) => typed(objects.number(lists[at]?.[index] ?? each)));
      return typed(writer.binary(operator, left, right));
    });
    return { kind: 'list', type, elements };
  }

  private component(object: Term, name: string): Term {
    const index = componentIndex(object.type, name);
    if (index === undefined) throw new Untranslatable();
    return this.objects.subscript(object, this.writer.integer(index));
  }

  private callMember(object: Term, { name, operands }: Expression & { kind: 'call' }): Term {
    const { objects, writer } = this;
    const [operand] = operands.map((each) => this.term(each)) as [Term?];
    if (operands.length > 1 || object.type.kind !== 'record') throw new Untranslatable();
    const { template } = object.type;
    const members = template.startsWith('sycl::') ? INDEX_GETTERS.get(name) : undefined;
    const held = members?.map((member) => objects.member(object, member)).find(Boolean);
    // An item in memory need not be the work-item's own.
    const query =
      template === 'sycl::item' && object.kind === 'stored' ? undefined : queryOf(template, name, !!operand);
    const result = held ?? (query && objects.ids(query));
    if (result) return operand ? objects.subscript(result, operand) : result;
    if (operand && (name === 'at' || name === 'get')) return objects.subscript(object, operand);
    if (operand) throw new Untranslatable();
    if (name === 'get_linear_id' && isClass(object.type, 'sycl::item')) return this.linearIdOf(object);
    if (name === 'load') return objects.number(object);
    if (name !== 'size') return this.component(object, name);
    const range = objects.member(object, 'range_') ?? (isIndex(object.type) ? object : undefined);
    const extents = range ? objects.list(range) : objects.rows(object)?.shape.map((each) => numberTerm(SIZE, each));
    if (!extents) throw new Untranslatable();
    return extents.map((each) => objects.number(each)).reduce((count, each) => writer.binary('*', count, each));
  }

  private linearIdOf(item: Term): Term {
    const { objects, writer } = this;
    const [id, range, offset] = ['id_', 'range_', 'offset_'].map((name) => {
      const member = objects.member(item, name);
      return member && objects.list(member)?.map((each) => objects.number(each));
    });
    if (!id || !range) throw new Untranslatable();
    return id
      .map((each, at) => (offset ? writer.binary('-', each, offset[at]) : each))
      .reduce((sum, each, at) => writer.binary('+', writer.binary('*', sum, range[at]), each));
  }

  private call({ name: spelling, operands }: Expression & { kind: 'call' }): Term {
    if (!isFunction(spelling) && operands.length === 1) return this.cast({ base: spelling, pointers: 0 }, operands[0]);
    const name = plainName(spelling);
    const terms = operands.map((each) => this.term(each));
    const call = `${name}/${terms.length}`;
    if (call === 'dot/2') return this.dot(terms[0], terms[1]);
    if (call === 'length/1' || call === 'distance/2') {
      const vector = terms.reduce((from, to) => this.elementWise('-', from, to));
      return this.floating('sqrt', [this.dot(vector, vector)]);
    }
    const numbers = terms.map((each) => this.objects.number(each));
    const { writer } = this;
    const [first, second, third] = numbers;
    switch (call) {
      case 'min/2':
      case 'max/2':
        return this.chosen(name === 'min' ? '<' : '>', first, second);
      case 'clamp/3':
        return this.chosen('<', this.chosen('>', first, second), third);
      case 'abs/1':
        return this.chosen('>', first, writer.binary('*', first, writer.integer(-1)), true);
      case 'isnan/1':
        return writer.binary('!=', first, first);
      case 'isinf/1':
      case 'isfinite/1': {
        const size = writer.convert(this.floating('fabs', numbers), DOUBLE);
        return writer.binary(name === 'isinf' ? '==' : '<', size, writer.constant({ type: DOUBLE, number: Infinity }));
      }
    }
    const operator = name === 'trunc' ? 'ftrunc' : name;
    const arity = isMathFunction(operator) ? MATH_FUNCTIONS[operator] : isFloatOperator(operator) ? 1 : 0;
    if (!isFunction(name) || arity !== numbers.length) throw new Untranslatable();
    return this.floating(operator as Operator, numbers);
  }

  private dot(one: Term, other: Term): NumberTerm {
    const products = this.elementWise('*', one, other);
    const terms = (this.objects.list(products) ?? [products]).map((each) => this.objects.number(each));
    return terms.reduce((sum, each) => this.writer.binary('+', sum, each));
  }

  /** `right` if it compares so with `left`. With `ifNegative`, `right` if `left` is below zero. */
  private chosen(operator: '<' | '>', left: NumberTerm, right: NumberTerm, ifNegative = false): NumberTerm {
    const { writer } = this;
    const type = commonType(left.type, right.type);
    return writer.choose(
      writer.binary(operator, ifNegative ? writer.constant({ type: INT, number: 0n }) : right, left),
      () => writer.convert(right, type),
      () => writer.convert(left, type),
    );
  }

  private floating(operator: Operator, numbers: readonly NumberTerm[]): NumberTerm {
    const type = numbers.map((each) => (isFloating(each.type) ? each.type : DOUBLE)).reduce(commonType);
    const values = numbers.map((each) => this.writer.convert(each, type).value);
    return numberTerm(type, this.writer.builder.compute(operator, values));
  }
}
