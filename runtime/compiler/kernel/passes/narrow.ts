// Computes in 32 bits what the source computes in 64, wherever the results are the same. That is so where only a low
// half is used, as an unchecked address is, and where a value is known to fit.
import { Builder } from '../builder';
import { applyReplacements, phisOf } from '../control-flow';
import { type Block, type Instruction, typeOf, type Value } from '../ir';
import { type LoweredKernel, runPass } from '../kernel';
import { isLeaf, leavesOf } from '../leaves';
import { type Operator, wrap } from '../operators';
import { everything, type Interval, isWithin } from './intervals';
import { separatePointerValues } from './pointer-values';
import { type Bounds, Ranges } from './ranges';
import { simplify } from './simplify';

const [SIGNED, UNSIGNED] = [everything(32, true), everything(32, false)];
const SHIFT_COUNTS: Interval = [0, 31];

/** What each operator is on operands that are not negative. */
const UNSIGNED_TWINS: Partial<Record<Operator, Operator>> = {
  sdiv: 'udiv',
  srem: 'urem',
  ashr: 'lshr',
  sitofp: 'uitofp',
  'icmp.slt': 'icmp.ult',
  'icmp.sle': 'icmp.ule',
  'icmp.sgt': 'icmp.ugt',
  'icmp.sge': 'icmp.uge',
};

const isWide = ({ type }: Value): boolean => type === 'i64';

/** The operator that gives from the operands' low halves this one's result, or the low half of that. */
function narrowOperator(operator: Operator, operands: readonly Interval[]): Operator | undefined {
  if (/^(add|sub|mul|and|or|xor|trunc|inttoptr)$/.test(operator)) return operator;
  const isShift = /^(shl|.shr)$/.test(operator);
  if (isShift && !isWithin(operands[1], SHIFT_COUNTS)) return undefined;
  if (operator === 'shl') return operator;
  if (!isShift && !/^(icmp\..*|.div|.rem|.itofp)$/.test(operator)) return undefined;
  // Extending the sign keeps the unsigned order too.
  const allowsNegatives = operator in UNSIGNED_TWINS || operator.startsWith('icmp');
  if (allowsNegatives && operands.every((each) => isWithin(each, SIGNED))) return operator;
  return operands.every((each) => isWithin(each, UNSIGNED)) ? (UNSIGNED_TWINS[operator] ?? operator) : undefined;
}

/** Only for the optimised form, which may cut an address that is out of bounds short. */
export function narrow(kernel: LoweredKernel, bounds: Bounds = () => undefined): void {
  separatePointerValues(kernel);
  simplify(kernel);
  new Narrowing(kernel, new Ranges(kernel, bounds)).run();
  kernel.narrowed = true;
  runPass(simplify, kernel);
}

class Narrowing {
  private readonly builder: Builder;
  /** The instructions that can do with the low halves of their operands, each with its operator if it has one. */
  private readonly narrowable = new Map<Value, Operator | undefined>();
  /** The values that are needed whole, and cannot be made from their low halves. */
  private readonly whole = new Set<Value>();
  private readonly lows = new Map<Value, Value>();
  private readonly replacements = new Map<Value, Value>();

  constructor(
    private readonly kernel: LoweredKernel,
    private readonly ranges: Ranges,
  ) {
    this.builder = new Builder(kernel.leaves, kernel.blocks[0]);
  }

  run(): void {
    const { kernel, builder } = this;
    this.decide();
    const wideLeaves = leavesOf(kernel).filter(isWide);
    const phis: [wide: Instruction, low: Instruction][] = [];
    for (const block of kernel.blocks) {
      const [own, rest] = [phisOf(block), block.instructions.slice(phisOf(block).length)];
      builder.block = block;
      block.instructions = own.map((phi) => {
        if (!this.isNarrowed(phi)) return phi;
        phis.push([phi, { ...phi, type: 'i32' }]);
        return phis.at(-1)![1];
      });
      const lowPhis = [...block.instructions];
      builder.position = undefined;
      own.forEach((phi, index) => this.settle(phi, lowPhis[index]));
      for (const leaf of block === kernel.blocks[0] ? wideLeaves : []) this.settle(leaf, this.narrowLeaf(leaf));
      for (const instruction of rest) {
        builder.position = instruction.position;
        if (!this.isNarrowed(instruction)) block.instructions.push(instruction);
        this.settle(instruction, this.isNarrowed(instruction) ? this.narrowInstruction(instruction) : instruction);
      }
    }
    for (const [wide, low] of phis) low.operands = wide.operands.map((operand) => this.lows.get(operand)!);
    applyReplacements(kernel, this.replacements);
  }

  private decide(): void {
    const needed: Value[] = [];
    for (const block of this.kernel.blocks)
      for (const instruction of block.instructions)
        if (!this.consider(instruction, block)) needed.push(...instruction.operands.filter(isWide));
    for (const value of needed) {
      if (this.whole.has(value) || this.extensionOf(value)) continue;
      this.whole.add(value);
      needed.push(...value.operands.filter(isWide));
    }
  }

  /** Returns whether the instruction is narrowable. */
  private consider(instruction: Instruction, block: Block): boolean {
    const { kind, operands } = instruction;
    let operator: Operator | undefined;
    if (kind === 'compute') {
      const intervals = operands.every(isWide) && operands.map((operand) => this.ranges.at(operand, block));
      const widens = isWide(instruction) && /^[sz]ext$/.test(instruction.operator);
      operator = intervals
        ? narrowOperator(instruction.operator, intervals)
        : widens
          ? instruction.operator
          : undefined;
    }
    const passesLow = kind === 'offset' ? isWide(operands[1]) : /^(phi|select|load)$/.test(kind) && isWide(instruction);
    if (operator || passesLow) this.narrowable.set(instruction, operator);
    return this.narrowable.has(instruction);
  }

  private isNarrowed(instruction: Instruction): boolean {
    return this.narrowable.has(instruction) && !this.whole.has(instruction);
  }

  /** How the value follows from its low half, if it does. */
  private extensionOf(value: Value): 'zext' | 'sext' | undefined {
    const interval = this.ranges.of(value);
    return isWithin(interval, UNSIGNED) ? 'zext' : isWithin(interval, SIGNED) ? 'sext' : undefined;
  }

  private narrowLeaf(leaf: Value): Value {
    const { leaves } = this.kernel;
    if (leaf.kind === 'constant') return leaves.constant('i32', wrap(BigInt(leaf.value), 'i32'));
    if (leaf.kind !== 'argument') return leaves.undefined('i32');
    return this.whole.has(leaf) ? leaf : leaves.argument('i32', leaf.offset);
  }

  private narrowInstruction(instruction: Instruction): Value {
    const operands = instruction.operands.map((operand) => this.lows.get(operand) ?? operand);
    const type = isWide(instruction) ? 'i32' : typeOf(instruction);
    const operator = this.narrowable.get(instruction);
    if (!operator) return this.builder.add({ ...instruction, type, operands });
    if (/^(trunc|[sz]ext)$/.test(operator)) return this.builder.resize(operands[0], type, operator === 'sext');
    return this.builder.compute(operator, operands, type);
  }

  /** Notes that `now` has taken the place of `before`, or of its low half. It is `before` where nothing has changed. */
  private settle(before: Value, now: Value): void {
    const { builder } = this;
    if (!isLeaf(now) || now.kind === 'query') now.name ??= before.name;
    if (!isWide(before)) return void (now !== before && this.replacements.set(before, now));
    this.lows.set(before, builder.resize(now, 'i32', false));
    const extension = now !== before && before.kind !== 'constant' && this.extensionOf(before);
    if (extension) this.replacements.set(before, builder.compute(extension, [now], 'i64'));
  }
}
