// Writes a resolved condition as kernel IR. An integer of up to 32 bits, or a `bool`, is extended to an `i32`.
import type { Builder } from '../../compiler/kernel/builder';
import { jump, link, newBlock, terminator } from '../../compiler/kernel/control-flow';
import type { Block, Value as Ir, ValueType } from '../../compiler/kernel/ir';
import type { Operator } from '../../compiler/kernel/operators';
import type { SourceType } from '../../compiler/llvm/source-type';
import type { ArithmeticOperator } from '../expressions/syntax/syntax';
import { NeedsPresent } from '../expressions/present';
import type { Node } from '../expressions/tree';
import { Refusal } from '../refusal';
import { isFloating, isSigned } from '../values/builtin-types';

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

function registerType(type: SourceType): ValueType {
  if (type.kind === 'pointer') return 'ptr';
  if (type.size > 8 || (isFloating(type) && type.size === 2)) throw new NeedsPresent();
  return isFloating(type) ? (type.size === 8 ? 'f64' : 'f32') : type.size === 8 ? 'i64' : 'i32';
}

export class ConditionWriter {
  /** The parts that only the interpreter can evaluate. */
  readonly untranslated: string[] = [];

  /** Control goes to `failed` where the debugger would refuse to evaluate, since it then stops. */
  constructor(
    private readonly builder: Builder,
    private readonly addresses: ReadonlyMap<Node, Ir>,
    private readonly failed: Block,
  ) {}

  /** Ends the block. A part of `&&` or `||` that cannot be translated counts as true, so no stop is ever missed. */
  branch(condition: Node, mayHold: Block, fails: Block): void {
    const { builder } = this;
    if (condition.op === 'logical') {
      const right = newBlock();
      if (condition.operator === '&&') this.branch(condition.left, right, fails);
      else this.branch(condition.left, mayHold, right);
      builder.block = right;
      return this.branch(condition.right, mayHold, fails);
    }
    if (condition.op !== 'part') return this.branchOn(this.isTrue(this.value(condition)), mayHold, fails);
    const [before, start] = [builder.block, newBlock()];
    try {
      if (condition.ahead instanceof Refusal) throw condition.ahead;
      builder.block = start;
      this.branch(condition.ahead, mayHold, fails);
      jump(before, start);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (error instanceof NeedsPresent) this.untranslated.push(condition.text);
      jump(before, error instanceof NeedsPresent ? mayHold : this.failed);
    }
  }

  private value(tree: Node): Ir {
    const { builder } = this;
    const { leaves } = builder;
    const type = registerType(tree.type);
    switch (tree.op) {
      case 'constant': {
        const { number } = tree;
        // A device can tell nothing of where a bare address leads.
        if (type === 'ptr') throw new NeedsPresent();
        if (typeof number === 'number') return leaves.constant(type, number);
        return leaves.constant(type, type === 'i64' ? BigInt.asIntN(64, number) : Number(number) | 0);
      }
      case 'variable':
        return this.addresses.get(tree)!;
      case 'query':
        return builder.resize(leaves.query(tree.query, tree.dimension), type, false);
      case 'load': {
        if (tree.bits) throw new NeedsPresent();
        const stored = tree.type.size >= 4 ? type : tree.type.size === 1 ? 'i8' : 'i16';
        return builder.resize(builder.load(stored, this.value(tree.address), 1), type, isSigned(tree.type));
      }
      case 'offset':
        return builder.offset(this.value(tree.address), this.value(tree.bytes));
      case 'element': {
        // The device checks the access that follows.
        const [pointer, index] = [this.value(tree.pointer), this.value(tree.index)];
        return builder.offset(pointer, builder.compute('mul', [index, leaves.constant('i64', tree.size)]));
      }
      case 'below': {
        const value = this.value(tree.value);
        const limit = this.value(tree.limit);
        // A negative number is a large one here.
        this.require(
          builder.compute('icmp.ult', [
            builder.resize(value, 'i64', isSigned(tree.type)),
            builder.resize(limit, 'i64', false),
          ]),
        );
        return value;
      }
      case 'convert':
        return this.convert(this.value(tree.operand), tree.operand.type, tree.type);
      case 'binary': {
        const [left, right] = [this.value(tree.left), this.value(tree.right)];
        const operator = OPERATORS[tree.operator][isFloating(tree.left.type) ? 2 : isSigned(tree.left.type) ? 0 : 1]!;
        if (/^[su](div|rem)$/.test(operator)) this.require(this.isTrue(right));
        return builder.resize(builder.compute(operator, [left, right]), type, false);
      }
      case 'logical': {
        const sides = [() => this.value(tree.right), () => leaves.i32(Number(tree.operator === '||'))];
        return this.choose(tree.left, tree.operator === '&&' ? sides : sides.reverse());
      }
      case 'math': {
        const operands = tree.operands.map((each) => this.value(each));
        return builder.compute(tree.name === 'trunc' ? 'ftrunc' : tree.name, operands);
      }
      case 'choose':
        return this.choose(tree.test, [() => this.value(tree.then), () => this.value(tree.otherwise)]);
      case 'part':
        if (tree.ahead instanceof Refusal) throw new NeedsPresent();
        return this.value(tree.ahead);
    }
  }

  private convert(value: Ir, source: SourceType, target: SourceType): Ir {
    const { builder } = this;
    const [from, to] = [registerType(source), registerType(target)];
    if (target.kind === 'scalar' && target.encoding === 'bool') return builder.resize(this.isTrue(value), to, false);
    if (from === to && target.size >= 4) return value;
    if (to === 'ptr') throw new NeedsPresent();
    let number = from === 'ptr' ? builder.reinterpret(value, 'i64') : value;
    if (isFloating(target)) {
      const widens = to === 'f64' ? 'fpext' : 'fptrunc';
      return builder.compute(isFloating(source) ? widens : isSigned(source) ? 'sitofp' : 'uitofp', [number], to);
    }
    if (isFloating(source)) {
      // Beyond this, the device saturates where the debugger wraps or refuses.
      const limit = builder.leaves.constant(from, 2 ** 63);
      this.require(builder.compute('fcmp.olt', [builder.compute('fabs', [value]), limit]));
      number = builder.compute('fptosi', [value], 'i64');
    }
    const exact = builder.resize(number, `i${8 * target.size}` as ValueType, isSigned(source));
    return builder.resize(exact, to, isSigned(target));
  }

  private isTrue(value: Ir): Ir {
    const zero = this.builder.leaves.constant(value.type as ValueType, value.type === 'i64' ? 0n : 0);
    return this.builder.compute(value.type.startsWith('f') ? 'fcmp.une' : 'icmp.ne', [value, zero]);
  }

  private branchOn(truth: Ir, ifTrue: Block, ifFalse: Block): void {
    const { builder } = this;
    if (ifTrue === ifFalse) return jump(builder.block, ifTrue);
    builder.block.terminator = terminator('branch', [truth], builder.position);
    link(builder.block, ifTrue);
    link(builder.block, ifFalse);
  }

  private require(truth: Ir): void {
    const next = newBlock();
    this.branchOn(truth, next, this.failed);
    this.builder.block = next;
  }

  private choose(test: Node, sides: (() => Ir)[]): Ir {
    const { builder } = this;
    const [starts, join] = [[newBlock(), newBlock()], newBlock()];
    this.branchOn(this.isTrue(this.value(test)), starts[0], starts[1]);
    const operands = sides.map((side, index) => {
      builder.block = starts[index];
      const value = side();
      jump(builder.block, join);
      return value;
    });
    builder.block = join;
    return builder.add({ kind: 'phi', type: operands[0].type, operands });
  }
}
