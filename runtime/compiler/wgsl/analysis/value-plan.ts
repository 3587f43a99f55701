// Decides which values get a name of their own, so that a shader reads like its source.
import { phisOf } from '../../kernel/control-flow';
import type { Block, Instruction, KernelFunction, Value } from '../../kernel/ir';

/** How values are written out. */
export interface ValuePlan {
  /** Instructions that appear inside the expression of their only user. */
  readonly inlined: ReadonlySet<Value>;
  /** The phi whose variable holds this one too. */
  variableOf(phi: Value): Value;
}

/** An expression with more operations than this is split, to keep lines short. */
const LARGEST_EXPRESSION = 10;

export interface Use {
  /** A phi uses its operand at the end of the predecessor. */
  readonly block: Block;
  /** Absent for a terminator. */
  readonly user?: Instruction;
}

export function usesOf({ blocks }: KernelFunction): Map<Value, Use[]> {
  const uses = new Map<Value, Use[]>();
  const add = (value: Value, use: Use): void => void (uses.get(value) ?? uses.set(value, []).get(value)!).push(use);
  for (const block of blocks) {
    for (const user of block.instructions) {
      user.operands.forEach((operand, index) =>
        add(operand, { block: user.kind === 'phi' ? block.predecessors[index] : block, user }),
      );
    }
    for (const operand of block.terminator.operands) add(operand, { block });
  }
  return uses;
}

export function isPure({ kind }: Value): boolean {
  return kind === 'compute' || kind === 'select' || kind === 'offset';
}

function chooseInlined(block: Block, uses: Map<Value, Use[]>, inlined: Set<Value>): void {
  const sizes = new Map<Value, number>();
  const readers = new Set<Value>();
  /** Those that may still move down to their user. An effect holds back all that read memory. */
  const movable = new Set<Value>();
  const absorb = (operands: Value[], user?: Instruction): void => {
    let size = 1;
    for (const operand of operands) {
      if (!movable.has(operand) || (user && size + sizes.get(operand)! > LARGEST_EXPRESSION)) continue;
      inlined.add(operand);
      size += sizes.get(operand)!;
      if (user && readers.has(operand)) readers.add(user);
    }
    if (user) sizes.set(user, size);
  };

  for (const instruction of block.instructions) {
    if (instruction.kind === 'phi') continue;
    absorb(instruction.operands, instruction);
    if (instruction.kind === 'load') readers.add(instruction);
    else if (!isPure(instruction)) {
      for (const reader of readers) movable.delete(reader);
      readers.clear();
      continue;
    }
    const [use, ...others] = uses.get(instruction) ?? [];
    const keepsName = instruction.name !== undefined && use?.user?.kind !== 'phi';
    if (use?.block === block && others.length === 0 && !keepsName) movable.add(instruction);
  }
  absorb(block.terminator.operands);
  for (const next of block.successors) {
    for (const phi of phisOf(next)) absorb([phi.operands[next.predecessors.indexOf(block)]]);
  }
}

/** Lets a phi share the variable of one that feeds it, where their values are never needed at the same time. */
function sharePhis(kernel: KernelFunction, uses: Map<Value, Use[]>): Map<Value, Value> {
  const groups = new Map<Value, { phis: Value[]; homes: Block[]; live: Set<Block> }>();
  for (const home of kernel.blocks) {
    for (const phi of phisOf(home)) {
      const live = new Set([home, ...(uses.get(phi) ?? []).map(({ block }) => block)]);
      for (const block of live) if (block !== home) block.predecessors.forEach((from) => live.add(from));
      groups.set(phi, { phis: [phi], homes: [home], live });
    }
  }
  for (const phi of groups.keys()) {
    for (const operand of phi.operands) {
      const [first, second] = [groups.get(operand), groups.get(phi)!];
      if (!first || first === second) continue;
      const names = new Set([...first.phis, ...second.phis].map(({ name }) => name).filter(Boolean));
      const clash = first.homes.some((at) => second.live.has(at)) || second.homes.some((at) => first.live.has(at));
      if (clash || names.size > 1) continue;
      first.phis.push(...second.phis);
      first.homes.push(...second.homes);
      second.live.forEach((block) => first.live.add(block));
      second.phis.forEach((member) => groups.set(member, first));
    }
  }
  return new Map([...groups].map(([phi, { phis }]) => [phi, phis.find(({ name }) => name) ?? phis[0]]));
}

/** Afterwards the kernel is no longer in SSA form: operands name the phi that stands for their variable. */
export function planValues(kernel: KernelFunction): ValuePlan {
  const uses = usesOf(kernel);
  const inlined = new Set<Value>();
  for (const block of kernel.blocks) chooseInlined(block, uses, inlined);
  const variables = sharePhis(kernel, uses);
  const variableOf = (value: Value): Value => variables.get(value) ?? value;
  for (const block of kernel.blocks) {
    for (const user of [...block.instructions, block.terminator]) user.operands = user.operands.map(variableOf);
  }
  return { inlined, variableOf };
}
