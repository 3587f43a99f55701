// An expression's values as kernel IR, with C++'s conversions and operators. `expressions/arithmetic.ts` is the model.
import type { Builder } from '../../kernel/builder';
import { jump, link, newBlock, terminator } from '../../kernel/control-flow';
import type { Block, Value as Ir, ValueType } from '../../kernel/ir';
import type { Operator } from '../../kernel/operators';
import type { SourceType } from '../../llvm/source-type';
import { commonType, promoted } from '../expressions/arithmetic';
import type { ArithmeticOperator } from '../expressions/syntax';
import { Refusal } from '../refusal';
import { BOOL, INT, isFloating, isSigned } from '../values/builtin-types';
import type { NumberValue } from '../values/value';

/** An integer of up to 32 bits, or a `bool`, is extended to an `i32`. */
export interface NumberTerm {
  readonly kind: 'number';
  readonly type: SourceType;
  readonly value: Ir;
}

/** The kinds are those of a `Value`. */
export type Term =
  | NumberTerm
  | { readonly kind: 'stored'; readonly type: SourceType; readonly address: Ir }
  | { readonly kind: 'list'; readonly type: SourceType; readonly elements: readonly Term[] }
  /** `type` is the elements'. `extents` lay them out, and `shape` bounds their indices. */
  | { readonly kind: 'rows'; readonly type: SourceType; readonly address: Ir; shape: Ir[]; extents: Ir[] }
  | { readonly kind: 'handle'; readonly type: SourceType };

/** Only the interpreter can evaluate this part of a condition. */
export class Untranslatable extends Refusal {}

export function numberTerm(type: SourceType, value: Ir): NumberTerm {
  return { kind: 'number', type, value };
}

function registerType(type: SourceType): ValueType {
  if (type.kind === 'pointer') return 'ptr';
  if ((type.kind !== 'scalar' && type.kind !== 'enum') || type.size > 8) throw new Untranslatable();
  if (!isFloating(type)) return type.size === 8 ? 'i64' : 'i32';
  if (type.size === 2) throw new Untranslatable();
  return type.size === 8 ? 'f64' : 'f32';
}

/** For signed integers, unsigned ones, and floating-point numbers. */
const OPERATORS: Readonly<Record<ArithmeticOperator, readonly [Operator, Operator, Operator?]>> = {
  '+': ['add', 'add', 'fadd'],
  '-': ['sub', 'sub', 'fsub'],
  '*': ['mul', 'mul', 'fmul'],
  '/': ['sdiv', 'udiv', 'fdiv'],
  '%': ['srem', 'urem'],
  '&': ['and', 'and'],
  '|': ['or', 'or'],
  '^': ['xor', 'xor'],
  '<<': ['shl', 'shl'],
  '>>': ['ashr', 'lshr'],
  '==': ['icmp.eq', 'icmp.eq', 'fcmp.oeq'],
  '!=': ['icmp.ne', 'icmp.ne', 'fcmp.une'],
  '<': ['icmp.slt', 'icmp.ult', 'fcmp.olt'],
  '<=': ['icmp.sle', 'icmp.ule', 'fcmp.ole'],
  '>': ['icmp.sgt', 'icmp.ugt', 'fcmp.ogt'],
  '>=': ['icmp.sge', 'icmp.uge', 'fcmp.oge'],
};

export class TermWriter {
  /** Control goes to `failed` where the debugger would refuse to evaluate, since it then stops. */
  constructor(
    readonly builder: Builder,
    private readonly failed: Block,
  ) {}

  constant({ type, number }: Pick<NumberValue, 'type' | 'number'>): NumberTerm {
    const register = registerType(type);
    const scalar =
      typeof number === 'number' ? number : register === 'i64' ? BigInt.asIntN(64, number) : Number(number) | 0;
    return numberTerm(type, this.builder.leaves.constant(register, scalar));
  }

  integer(number: number): NumberTerm {
    return this.constant({ type: INT, number: BigInt(number) });
  }

  load(type: SourceType, address: Ir): NumberTerm {
    const register = registerType(type);
    if (type.size >= 4) return numberTerm(type, this.builder.load(register, address, 1));
    const narrow = this.builder.load(type.size === 1 ? 'i8' : 'i16', address, 1);
    return numberTerm(type, this.builder.resize(narrow, 'i32', isSigned(type)));
  }

  /** Ends the block. */
  branch(test: NumberTerm, ifTrue: Block, ifFalse: Block): void {
    const { builder } = this;
    if (ifTrue === ifFalse) return jump(builder.block, ifTrue);
    builder.block.terminator = terminator('branch', [this.truth(test)], builder.position);
    link(builder.block, ifTrue);
    link(builder.block, ifFalse);
  }

  require(test: NumberTerm): void {
    const next = newBlock();
    this.branch(test, next, this.failed);
    this.builder.block = next;
  }

  /** Only the chosen side is evaluated. */
  choose(test: NumberTerm, ifTrue: () => NumberTerm, ifFalse: () => NumberTerm): NumberTerm {
    const { builder } = this;
    const [starts, join] = [[newBlock(), newBlock()], newBlock()];
    this.branch(test, starts[0], starts[1]);
    const [one, other] = [ifTrue, ifFalse].map((side, index) => {
      builder.block = starts[index];
      const term = side();
      jump(builder.block, join);
      return term;
    });
    if (one.value.type !== other.value.type || isSigned(promoted(one.type)) !== isSigned(promoted(other.type))) {
      throw new Untranslatable();
    }
    builder.block = join;
    const phi = builder.add({ kind: 'phi', type: one.value.type, operands: [one.value, other.value] });
    return numberTerm(promoted(one.type), phi);
  }

  convert(term: NumberTerm, type: SourceType): NumberTerm {
    const { builder } = this;
    const [from, to] = [term.value.type, registerType(type)];
    const cast = (operator: Operator): NumberTerm => numberTerm(type, builder.compute(operator, [term.value], to));
    if (type.kind === 'scalar' && type.encoding === 'bool') return this.boolean(this.truth(term));
    if (from === to && type.size >= 4) return numberTerm(type, term.value);
    if (to === 'ptr' || (from === 'ptr' && to !== 'i32')) throw new Untranslatable();
    if (isFloating(type)) {
      return cast(
        isFloating(term.type) ? (to === 'f64' ? 'fpext' : 'fptrunc') : isSigned(term.type) ? 'sitofp' : 'uitofp',
      );
    }
    const whole = isFloating(term.type)
      ? builder.compute('fptosi', [term.value], 'i64')
      : builder.reinterpret(term.value, from === 'i64' ? 'i64' : 'i32');
    const exact = builder.resize(whole, `i${8 * type.size}` as ValueType, isSigned(term.type));
    return numberTerm(type, builder.resize(exact, to, isSigned(type)));
  }

  binary(operator: ArithmeticOperator, left: NumberTerm, right: NumberTerm): NumberTerm {
    if (left.type.kind === 'pointer' || right.type.kind === 'pointer') return this.onPointers(operator, left, right);
    const shifts = operator === '<<' || operator === '>>';
    const type = shifts ? promoted(left.type) : commonType(left.type, right.type);
    const chosen = OPERATORS[operator][isFloating(type) || isFloating(right.type) ? 2 : isSigned(type) ? 0 : 1];
    if (!chosen) throw new Untranslatable();
    if (shifts) {
      this.require(this.binary('>=', right, this.integer(0)));
      this.require(this.binary('<', right, this.integer(8 * type.size)));
    } else if ((operator === '/' || operator === '%') && !isFloating(type)) this.require(right);
    const value = this.builder.compute(
      chosen,
      [left, right].map((each) => this.convert(each, type).value),
    );
    return value.type === 'i1' ? this.boolean(value) : numberTerm(type, value);
  }

  private onPointers(operator: ArithmeticOperator, left: NumberTerm, right: NumberTerm): NumberTerm {
    const { builder } = this;
    const [, unsigned] = OPERATORS[operator];
    if (unsigned.startsWith('icmp')) {
      return this.boolean(builder.compute(unsigned, [this.convert(left, INT).value, this.convert(right, INT).value]));
    }
    const moves = (operator === '+' || operator === '-') && right.type.kind !== 'pointer' && !isFloating(right.type);
    if (left.type.kind !== 'pointer' || !moves) throw new Untranslatable();
    const step = this.integer((left.type.target.size || 1) * (operator === '+' ? 1 : -1));
    return numberTerm(left.type, builder.offset(left.value, this.binary('*', this.convert(right, INT), step).value));
  }

  private truth({ type, value }: NumberTerm): Ir {
    const zero = this.builder.leaves.constant(value.type as ValueType, 0);
    return this.builder.compute(isFloating(type) ? 'fcmp.une' : 'icmp.ne', [value, zero]);
  }

  private boolean(truth: Ir): NumberTerm {
    return numberTerm(BOOL, this.builder.resize(truth, 'i32', false));
  }
}
