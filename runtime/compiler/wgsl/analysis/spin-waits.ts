// Finds the loops that may end only when another work-item has run. WebGPU does not promise to run it meanwhile.
import { instructionsOf, loopsOf } from '../../kernel/control-flow';
import type { Block, Instruction, KernelFunction, Value } from '../../kernel/ir';
import { numberOf, rootsOf } from '../../kernel/leaves';
import { NeedsCpu } from './obstacles';

function writesMemory(instruction: Instruction): boolean {
  if (instruction.kind === 'atomic') return instruction.operation !== 'load';
  return instruction.kind === 'store' || instruction.kind === 'copy' || instruction.kind === 'fill';
}

/** The group algorithms only pass values on. */
const isGroupScratch = (root: Value): boolean => root.kind === 'address' && root.variable.perWorkItem === true;

class Loop {
  private readonly body: Set<Value>;
  private readonly writes: boolean;
  /** The accesses that keep giving one result for as long as no other work-item runs. */
  private readonly polls: Set<Value>;
  /** The memory that the loop's branches depend on. */
  private readonly tested: Set<Value>;

  constructor(
    private readonly header: Block,
    private readonly blocks: Set<Block>,
  ) {
    const instructions = instructionsOf({ blocks: [...blocks] });
    this.body = new Set(instructions);
    this.writes = instructions.some(writesMemory);
    // Between barriers, a group can itself change the flag that it reads.
    const setsFlags =
      instructions.some(({ kind }) => kind === 'barrier') &&
      instructions.some((each) => each.kind === 'atomic' && writesMemory(each));
    this.polls = new Set(setsFlags ? [] : instructions.filter((each) => this.isPoll(each)));
    const conditions = this.polls.size === 0 ? [] : [...blocks].flatMap(({ terminator }) => terminator.operands);
    const sources = conditions.flatMap((condition) => this.sourcesOf(condition));
    this.tested = new Set(sources.flatMap(({ kind, operands }) => (kind === 'load' ? rootsOf(operands[0]) : [])));
  }

  /** A poll on a way round the loop along which nothing brings its end nearer. */
  findWait(): Value | undefined {
    if (this.polls.size === 0) return undefined;
    const isIdle = (from: Block, to: Block): boolean =>
      this.blocks.has(from) && this.blocks.has(to) && !this.advances(from, to);
    const reach = (next: (block: Block) => Block[]): Set<Block> => {
      const reached = new Set(next(this.header));
      for (const block of reached) for (const other of next(block)) reached.add(other);
      return reached;
    };
    const returning = reach((to) => to.predecessors.filter((from) => isIdle(from, to)));
    const reachable = reach((from) => from.successors.filter((to) => isIdle(from, to)));
    const round = [...reachable].filter((block) => returning.has(block));
    return instructionsOf({ blocks: round }).find((each) => this.polls.has(each));
  }

  /** The values of the loop that go into `value`, not counting those that went through memory. */
  private sourcesOf(value: Value): Value[] {
    const sources = new Set([value].filter((each) => this.body.has(each)));
    for (const { operands } of sources)
      for (const operand of operands) if (this.body.has(operand)) sources.add(operand);
    return [...sources];
  }

  private isFixed(value: Value): boolean {
    return this.sourcesOf(value).every(({ kind }) => kind === 'compute' || kind === 'offset' || kind === 'select');
  }

  private isPoll(instruction: Instruction): boolean {
    const [address, value, expected] = instruction.operands;
    if (instruction.kind === 'load') return !this.writes && this.isSteady(address);
    if (instruction.kind !== 'atomic' || !this.isSteady(address)) return false;
    const { operation } = instruction;
    if (operation === 'compare-exchange') return this.isFixed(expected);
    if (operation === 'add' || operation === 'sub' || operation === 'xor') return numberOf(value) === 0;
    return operation === 'load' || this.isFixed(value);
  }

  /** An address may be read from memory in each round, and still be the same. */
  private isSteady(address: Value): boolean {
    return this.sourcesOf(address).every(({ kind }) => kind !== 'phi' && kind !== 'atomic');
  }

  /** Whether the loop itself makes this value another in each round, as it does a counter. */
  private changes(value: Value): boolean {
    const { kind, operands } = value;
    if (kind === 'load') return !this.isSteady(operands[0]) && !rootsOf(operands[0]).some(isGroupScratch);
    if (kind === 'atomic') return !this.polls.has(value);
    return (kind === 'compute' || kind === 'offset') && operands.some((each) => this.sourcesOf(each).includes(value));
  }

  /** Whether this steps a counter, or other state, that the loop keeps in memory and tests. */
  private changesState(instruction: Instruction): boolean {
    if (!writesMemory(instruction) || this.polls.has(instruction)) return false;
    const [address, value] = instruction.operands;
    if (!rootsOf(address).some((root) => this.tested.has(root) && !isGroupScratch(root))) return false;
    return (
      instruction.kind !== 'store' || this.sourcesOf(value).some((each) => each.kind === 'load' || this.changes(each))
    );
  }

  private advances(from: Block, block: Block): boolean {
    const { instructions, predecessors, successors, terminator } = block;
    // Whoever retries with the value that it saw has lost to a work-item that got on.
    const retries = (each: Instruction): boolean =>
      each.kind === 'atomic' && each.operation === 'compare-exchange' && !this.polls.has(each);
    if (instructions.some((each) => retries(each) || this.changesState(each))) return true;
    if (successors.every((next) => this.blocks.has(next))) return false;
    // After `&&` or `||`, the condition depends on the way in.
    const [tested] = terminator.operands;
    const isChosenHere = tested.kind === 'phi' && instructions.includes(tested);
    const condition = isChosenHere ? tested.operands[predecessors.indexOf(from)] : tested;
    if (condition.kind === 'constant') return !this.blocks.has(successors[numberOf(condition) ? 0 : 1]);
    return this.sourcesOf(condition).some((source) => this.changes(source));
  }
}

export function checkSpinWaits(kernel: KernelFunction): void {
  for (const [header, blocks] of loopsOf(kernel)) {
    const poll = new Loop(header, blocks).findWait();
    if (!poll) continue;
    throw new NeedsCpu('it waits in a loop for another work-item, which WebGPU may never run meanwhile', poll.position);
  }
}
