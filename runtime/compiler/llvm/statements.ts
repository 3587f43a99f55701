import { latin1Text, utf8Bytes } from '../../base/bytes';
import { Dominators, reversePostOrder } from '../../base/graph';
import type { SourceLocation } from '../../base/source-location';
import type { Sources } from '../../base/sources';
import type { LlvmFunction } from './module';
import type { Statement } from './stack-frame';
import type { UserLocation } from './debug-info';
import { type BasicBlock, successorsOf } from './function';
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
  const { debugInfo, sources } = definition.module;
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
      if (!location || !doesWork(instruction, block, () => textAt(sources, location))) continue;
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

function doesWork(instruction: LlvmInstruction, block: BasicBlock, sourceText: () => string): boolean {
  // Clang puts the arrival of an exception at the function's closing brace.
  if (block.label.startsWith('%lpad') && instruction.kind !== 'call') return false;
  switch (instruction.kind) {
    case 'alloca':
    case 'declare':
    case 'phi':
    case 'other':
      return false;
    case 'br':
      return instruction.condition !== undefined || isWrittenJump(instruction, block, sourceText());
    default:
      return true;
  }
}

/** Only the source tells a jump that the user wrote from one that merely joins blocks. */
function isWrittenJump(jump: LlvmInstruction, { label, instructions }: BasicBlock, text: string): boolean {
  // Where it is all that an `if` does, it may be spelled as a macro.
  const alone = /^%if\.(then|else)/.test(label) && instructions.every((each) => each === jump || !each.location);
  return (alone ? /^\w/ : /^(break|continue|goto|return)\b/).test(text);
}

/** Columns count bytes. */
function textAt(sources: Sources, { file, line, column }: SourceLocation): string {
  return latin1Text(utf8Bytes(sources.linesOf(file)[line - 1] ?? '').subarray(column - 1));
}
