import { Builder } from '../builder';
import {
  applyReplacements,
  dominatorsOf,
  moveExit,
  phisOf,
  removePredecessor,
  reorder,
  resolve,
  terminator,
} from '../control-flow';
import { copiedOperands, mightBeUninitialized } from '../definedness';
import { fold } from '../folding';
import type { Block, Instruction, Value } from '../ir';
import type { LoweredKernel } from '../kernel';
import { constantOffset, isLeaf, numberOf } from '../leaves';
import { isDivision } from '../operators';
import { removeRedundantPhis } from './redundant-phis';

/** Folds constants and branches, shares equal computations, merges blocks and drops dead code, until nothing changes. */
export function simplify(kernel: LoweredKernel): void {
  removeRedundantPhis(kernel);
  for (let changed = true; changed;) {
    reorder(kernel);
    mergeBlocks(kernel);
    const lostBranch = foldInstructions(kernel);
    changed = removeRedundantPhis(kernel) || lostBranch;
  }
  removeDeadCode(kernel);
}

function mergeBlocks(kernel: LoweredKernel): void {
  const replacements = new Map<Value, Value>();
  const merged = new Set<Block>();
  for (const block of kernel.blocks) {
    while (block.successors.length === 1 && block.successors[0].predecessors.length === 1) {
      const [next] = block.successors;
      for (const phi of phisOf(next)) replacements.set(phi, phi.operands[0]);
      for (const instruction of next.instructions) block.instructions.push(instruction);
      moveExit(next, block);
      merged.add(next);
    }
  }
  kernel.blocks = kernel.blocks.filter((block) => !merged.has(block));
  applyReplacements(kernel, replacements);
}

/** Returns whether a branch went. */
function foldInstructions(kernel: LoweredKernel): boolean {
  const replacements = new Map<Value, Value>();
  const builder = new Builder(kernel.leaves, kernel.blocks[0]);
  const available = new AvailableValues(kernel);
  let lostBranch = false;
  for (const block of kernel.blocks) {
    const instructions = block.instructions;
    block.instructions = [];
    builder.block = block;
    for (const instruction of instructions) {
      instruction.operands = instruction.operands.map((operand) => resolve(operand, replacements));
      builder.position = instruction.position;
      const simpler = fold(instruction, builder) ?? available.twinOf(instruction, block);
      if (!simpler) block.instructions.push(instruction);
      else {
        replacements.set(instruction, simpler);
        if (!isLeaf(simpler)) simpler.name ??= instruction.name;
      }
    }
    const condition =
      block.terminator.kind === 'branch' ? resolve(block.terminator.operands[0], replacements) : undefined;
    if (condition?.kind === 'constant') {
      removePredecessor(block.successors.splice(condition.value ? 1 : 0, 1)[0], block);
      block.terminator = terminator('jump', [], kernel.leaves.checked ? block.terminator.position : undefined);
      lostBranch = true;
    }
  }
  applyReplacements(kernel, replacements);
  return lostBranch;
}

/** Finds an earlier instruction that computes the same thing on every path. */
class AvailableValues {
  private readonly dominators;
  private readonly numbers = new Map<Value, number>();
  private readonly seen = new Map<string, { instruction: Instruction; block: Block }[]>();

  constructor(private readonly kernel: LoweredKernel) {
    this.dominators = dominatorsOf(kernel);
  }

  twinOf(instruction: Instruction, block: Block): Value | undefined {
    // Under the debugger, each line does its own work, and so makes its own mistakes.
    if (this.kernel.form === 'debuggable') return undefined;
    if (instruction.kind !== 'compute' && instruction.kind !== 'offset' && instruction.kind !== 'select')
      return undefined;
    let key = instruction.kind === 'compute' ? `${instruction.operator} ${instruction.type}` : instruction.kind;
    for (const operand of instruction.operands) {
      if (!this.numbers.has(operand)) this.numbers.set(operand, this.numbers.size);
      key += ` ${this.numbers.get(operand)}`;
    }
    const earlier = this.seen.get(key) ?? this.seen.set(key, []).get(key)!;
    const twin = earlier.find((each) => this.dominators.dominates(each.block, block));
    if (!twin) earlier.push({ instruction, block });
    return twin?.instruction;
  }
}

function hasEffect(instruction: Instruction, checked: boolean): boolean {
  switch (instruction.kind) {
    case 'phi':
      return false;
    case 'select':
    case 'offset':
    case 'space':
    case 'compute': {
      const { kind, operands } = instruction;
      const mayDivideByZero = kind === 'compute' && isDivision(instruction.operator) && !numberOf(operands[1]);
      const copied = copiedOperands(instruction);
      return (
        checked && (mayDivideByZero || operands.some((each) => !copied.includes(each) && mightBeUninitialized(each)))
      );
    }
    case 'load': {
      const { base, offset } = constantOffset(instruction.operands[0]);
      return (
        checked &&
        !(base.kind === 'address' && base.variable.space === 'private' && offset >= 0 && offset < base.variable.size)
      );
    }
    default:
      return true;
  }
}

function removeDeadCode(kernel: LoweredKernel): void {
  const live = new Set<Value>();
  for (const block of kernel.blocks) {
    for (const instruction of block.instructions)
      if (hasEffect(instruction, kernel.form !== 'optimised')) live.add(instruction);
    for (const operand of block.terminator.operands) live.add(operand);
  }
  for (const value of live) for (const operand of value.operands) live.add(operand);
  for (const block of kernel.blocks)
    block.instructions = block.instructions.filter((instruction) => live.has(instruction));
}
