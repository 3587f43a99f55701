import { Dominators, reversePostOrder } from '../graph';
import type { Statement } from '../stack-frame';
import { type BasicBlock, type LlvmFunction, successorsOf } from './function';
import type { LlvmInstruction } from './instructions';

export interface ScopedStatement extends Statement {
  /** The ids of the lexical scopes around it, innermost first. */
  readonly scopes: readonly number[];
}

const known = new WeakMap<LlvmFunction, Map<LlvmInstruction, ScopedStatement>>();

/** The instructions before which a debugger can stop. Library functions have none, and phis and landing pads never are. */
export function statementsOf(definition: LlvmFunction): ReadonlyMap<LlvmInstruction, ScopedStatement> {
  if (!known.has(definition)) known.set(definition, findStatements(definition));
  return known.get(definition)!;
}

function findStatements(definition: LlvmFunction): Map<LlvmInstruction, ScopedStatement> {
  const { debugInfo } = definition.module;
  const statements = new Map<LlvmInstruction, ScopedStatement>();
  const source = debugInfo.function(definition.subprogram);
  if (!source?.location) return statements;

  const blocks = new Map(definition.blocks.map((block) => [block.label, block]));
  const successors = (block: BasicBlock): BasicBlock[] =>
    successorsOf(block).flatMap((label) => blocks.get(label) ?? []);
  const order = reversePostOrder(definition.blocks[0], successors);
  const dominators = new Dominators(order, successors);
  const firstBlocks = new Map<string, BasicBlock[]>();

  for (const block of order) {
    let previous: string | undefined;
    for (const instruction of block.instructions) {
      const location = doesWork(instruction, block) ? debugInfo.userLocation(instruction.location) : undefined;
      if (!location) continue;
      const line = `${location.line} ${location.file}`;
      if (line === previous) continue;
      previous = line;
      const earlier = firstBlocks.get(line) ?? [];
      const first = !earlier.some((other) => dominators.dominates(other, block));
      if (first) firstBlocks.set(line, [...earlier, block]);
      statements.set(instruction, { ...location, first, entryOf: statements.size === 0 ? source.name : undefined });
    }
  }
  return statements;
}

function doesWork(instruction: LlvmInstruction, block: BasicBlock): boolean {
  switch (instruction.kind) {
    case 'alloca':
    case 'declare':
    case 'phi':
    case 'other':
      return false;
    case 'br':
      return instruction.condition !== undefined || isWrittenJump(instruction.targets[0], block);
    default:
      return true;
  }
}

/** Tells `break`, `continue`, `return` and `goto` from the jumps that merely join blocks, by Clang's block names. */
function isWrittenJump(target: string, block: BasicBlock): boolean {
  if (/^%(return|sw\.epilog)/.test(target)) return true;
  return /^%if\.(then|else)/.test(block.label) && !/^%(if\.end|for\.cond|while\.cond|do\.body)/.test(target);
}
