import { existsSync } from 'node:fs';
import { Dominators, reversePostOrder } from '../graph';
import type { SourceLocation } from '../source-location';
import type { Statement } from '../stack-frame';
import { readText } from '../toolchain/source-text';
import type { UserLocation } from './debug-info';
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
  const declaredOn = ({ line, scopes }: UserLocation): string[] =>
    definition.blocks
      .flatMap((block) => block.instructions)
      .flatMap((each) => (each.kind === 'declare' && debugInfo.variable(each.variable)) || [])
      .filter((variable) => variable.line === line && !variable.parameter && scopes.includes(variable.scope))
      .map(({ name }) => name);
  const firstBlocks = new Map<string, BasicBlock[]>();

  for (const block of order) {
    let previous: string | undefined;
    for (const instruction of block.instructions) {
      const location = debugInfo.userLocation(instruction.location);
      if (!location || !doesWork(instruction, block, location)) continue;
      const line = `${location.line} ${location.file}`;
      if (line === previous) continue;
      previous = line;
      const earlier = firstBlocks.get(line) ?? [];
      const first = !earlier.some((other) => dominators.dominates(other, block));
      if (first) firstBlocks.set(line, [...earlier, block]);
      const entryOf = statements.size === 0 ? source.name : undefined;
      const counters = /^%for\.cond\d*$/.test(block.label) ? declaredOn(location) : undefined;
      statements.set(instruction, { ...location, first, entryOf, counters });
    }
  }
  return statements;
}

function doesWork(instruction: LlvmInstruction, block: BasicBlock, location: SourceLocation): boolean {
  // Clang puts the arrival of an exception at the function's closing brace.
  if (block.label.startsWith('%lpad') && instruction.kind !== 'call') return false;
  switch (instruction.kind) {
    case 'alloca':
    case 'declare':
    case 'phi':
    case 'other':
      return false;
    case 'br':
      return instruction.condition !== undefined || isWrittenJump(instruction, block, location);
    default:
      return true;
  }
}

const sources = new Map<string, readonly string[]>();

/** Only the source tells a jump that the user wrote from one that merely joins blocks. */
function isWrittenJump(jump: LlvmInstruction, { label, instructions }: BasicBlock, location: SourceLocation): boolean {
  // Where it is all that an `if` does, it may be spelled as a macro.
  const alone = /^%if\.(then|else)/.test(label) && instructions.every((each) => each === jump || !each.location);
  return (alone ? /^\w/ : /^(break|continue|goto|return)\b/).test(textAt(location));
}

/** Columns count bytes. */
function textAt({ file, line, column }: SourceLocation): string {
  if (!sources.has(file)) sources.set(file, existsSync(file) ? readText(file).split('\n') : []);
  return Buffer.from(sources.get(file)![line - 1] ?? '').toString('latin1', column - 1);
}
