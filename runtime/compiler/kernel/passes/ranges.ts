// Finds an interval for each integer of a kernel, from its leaves and the branches that lead to it.
import type { Dominators } from '../../../base/graph';
import { DEVICE_LIMITS } from '../../abi/device-limits';
import { dominatorsOf } from '../control-flow';
import { type Block, type Instruction, type KernelFunction, type Leaf, typeOf, type Value } from '../ir';
import { isLeaf } from '../leaves';
import { BITS_OF, isIntegerOperator } from '../operators';
import { everything, exactOrEverything, type Interval, isWithin, readAs, resultOf, union, where } from './intervals';

/** What is known of an argument or a query in the launches that the code is for. */
export type Bounds = (leaf: Leaf) => Interval | undefined;

/** `subject TEST other` */
interface Fact {
  readonly subject: Value;
  readonly test: string;
  readonly other: Value;
}

const NEGATED: Readonly<Record<string, string>> = { eq: 'ne', ne: 'eq', lt: 'ge', ge: 'lt', le: 'gt', gt: 'le' };
/** An interval that keeps growing jumps to the next of these. */
const [FLOORS, CEILINGS] = [
  [0, -(2 ** 31)],
  [2 ** 31 - 1, 2 ** 32 - 1],
];
/** Such jumps overshoot, and so many further rounds take that back. */
const TIGHTENING_ROUNDS = 2;

const isInteger = ({ type }: Value): boolean => type[0] === 'i';
const bitsOf = (value: Value): number => BITS_OF[typeOf(value)];

function factsOfEdge({ terminator, successors }: Block, to: Block): Fact[] {
  const [condition] = terminator.operands;
  if (condition?.kind !== 'compute' || !condition.operator.startsWith('icmp.') || !isInteger(condition.operands[0]))
    return [];
  const written = condition.operator.slice('icmp.'.length);
  const test = to === successors[0] ? written : written.replace(/..$/, (relation) => NEGATED[relation]);
  const mirrored = test.replace(/[lg](?=[te])/, (side) => (side === 'l' ? 'g' : 'l'));
  const [left, right] = condition.operands;
  return [
    { subject: left, test, other: right },
    { subject: right, test: mirrored, other: left },
  ].filter(({ subject }) => subject.kind !== 'constant');
}

function boundOfQuery({ query }: Leaf & { kind: 'query' }): Interval {
  const isWithinGroup = query.startsWith('local') || query === 'sub-group-size';
  return isWithinGroup ? [0, DEVICE_LIMITS.maxWorkGroupSize] : everything(32, false);
}

export class Ranges {
  private readonly known = new Map<Value, Interval>();
  /** By their subjects, each with the block from which on it holds. */
  private readonly facts = new Map<Value, [Fact, Block][]>();
  private readonly dominators: Dominators<Block>;

  constructor(
    private readonly kernel: KernelFunction,
    private readonly bounds: Bounds,
  ) {
    this.dominators = dominatorsOf(kernel);
    for (const block of kernel.blocks.filter(({ predecessors }) => predecessors.length === 1)) {
      for (const fact of factsOfEdge(block.predecessors[0], block))
        (this.facts.get(fact.subject) ?? this.facts.set(fact.subject, []).get(fact.subject)!).push([fact, block]);
    }
    while (this.visitAll(true));
    for (let round = 0; round < TIGHTENING_ROUNDS; round++) this.visitAll(false);
  }

  /** Where the value lies, wherever it is used. */
  of(value: Value): Interval {
    const known = this.known.get(value);
    if (known) return known;
    if (value.kind === 'constant') return exactOrEverything([Number(value.value), Number(value.value)], bitsOf(value));
    const bound = isLeaf(value) ? this.bounds(value) : undefined;
    return bound ?? (value.kind === 'query' ? boundOfQuery(value) : everything(bitsOf(value)));
  }

  /** Where it lies while this block runs. */
  at(value: Value, block: Block): Interval {
    let interval = this.of(value);
    for (const [fact, from] of this.facts.get(value) ?? [])
      if (this.dominators.dominates(from, block)) interval = this.given(fact, interval);
    return interval;
  }

  private given({ subject, test, other }: Fact, interval: Interval): Interval {
    return where(interval, test, this.of(other), bitsOf(subject));
  }

  /** Returns whether a phi has grown. */
  private visitAll(growing: boolean): boolean {
    let grown = false;
    for (const block of this.kernel.blocks) {
      for (const instruction of block.instructions.filter(isInteger)) {
        const before = this.known.get(instruction);
        let interval = exactOrEverything(this.compute(instruction, block), bitsOf(instruction));
        if (growing && instruction.kind === 'phi') {
          interval = before ? widened(before, interval, bitsOf(instruction)) : interval;
          grown ||= interval !== before;
        }
        this.known.set(instruction, interval);
      }
    }
    return grown;
  }

  private compute(instruction: Instruction, block: Block): Interval | undefined {
    const { operands } = instruction;
    if (instruction.kind === 'select') return union(this.at(operands[1], block), this.at(operands[2], block));
    if (instruction.kind === 'phi') {
      // On the first visit, nothing has yet come round a loop.
      const arriving = block.predecessors.flatMap((from, index) => {
        const value = operands[index];
        if (!isLeaf(value) && !this.known.has(value)) return [];
        const facts = factsOfEdge(from, block).filter(({ subject }) => subject === value);
        return [facts.reduce((interval, fact) => this.given(fact, interval), this.at(value, from))];
      });
      return arriving.reduce(union);
    }
    if (instruction.kind !== 'compute' || !isInteger(operands[0])) return undefined;
    const { operator } = instruction;
    const [left, right = left] = operands.map((operand) => this.at(operand, block));
    if (isIntegerOperator(operator)) return resultOf(operator, left, right, bitsOf(instruction));
    if (operator === 'zext' || operator === 'sext') return readAs(left, bitsOf(operands[0]), operator === 'sext');
    return operator === 'trunc' || operator === 'bitcast' ? left : undefined;
  }
}

/** Gives `before` itself if that already covers `now`. */
function widened(before: Interval, now: Interval, bits: number): Interval {
  if (isWithin(now, before) || before[1] - before[0] >= 2 ** bits - 1) return before;
  const low = now[0] >= before[0] ? before[0] : (FLOORS.find((floor) => floor <= now[0]) ?? -Infinity);
  const high = now[1] <= before[1] ? before[1] : (CEILINGS.find((ceiling) => ceiling >= now[1]) ?? Infinity);
  return exactOrEverything([low, high], bits);
}
