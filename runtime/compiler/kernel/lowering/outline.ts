import { reversePostOrder } from '../../../base/graph';
import type { DebugVariable } from '../../llvm/debug-info';
import { type BasicBlock, successorsOf } from '../../llvm/function';
import type { LlvmFunction } from '../../llvm/module';
import { slotsWrittenOnce } from '../../llvm/written-once';
import type { SourceLocation } from '../../../base/source-location';
import { readableName } from './symbols';

/** What the inliner needs to know of a function, worked out once however often it is inlined. */
export interface Outline {
  readonly name: string;
  /** Absent for library code. */
  readonly location?: SourceLocation;
  /** Whether the program asked for the integer arithmetic here, and so answers for its faults. */
  readonly answerable: boolean;
  /** In reverse post-order. */
  readonly blocks: readonly BasicBlock[];
  /** The user's variable that each `alloca` holds. */
  readonly variables: ReadonlyMap<string, DebugVariable>;
  /** Their values can stand in for these `alloca`s at once, which saves the later passes most of their work. */
  readonly writtenOnce: ReadonlyMap<string, unknown>;
}

/** Of our own headers, only these do arithmetic on the program's behalf. The C++ library's functions all do. */
const OPERATOR_HEADERS = /\/(elementwise|swizzle|rounding|vec|marray|index_space|reducer)\.hpp$/;

const known = new WeakMap<LlvmFunction, Outline>();

export function outlineOf(definition: LlvmFunction): Outline {
  if (!known.has(definition)) known.set(definition, makeOutline(definition));
  return known.get(definition)!;
}

function makeOutline(definition: LlvmFunction): Outline {
  const { debugInfo } = definition.module;
  const source = debugInfo.function(definition.subprogram);
  const byLabel = new Map(definition.blocks.map((block) => [block.label, block]));
  const blocks = reversePostOrder(definition.blocks[0], (block) =>
    successorsOf(block).map((label) => byLabel.get(label)!),
  );
  const variables = new Map<string, DebugVariable>();
  for (const instruction of source?.location ? blocks.flatMap((block) => block.instructions) : []) {
    if (instruction.kind !== 'declare' || variables.has(instruction.address.text)) continue;
    const variable = debugInfo.variable(instruction.variable);
    const named = variable?.name === 'this' || (variable?.name && !variable.artificial);
    if (variable && named) variables.set(instruction.address.text, variable);
  }
  const file = source && debugInfo.node(definition.subprogram!)?.node('file')?.text('filename');
  return {
    answerable: source?.location !== undefined || !file?.endsWith('.hpp') || OPERATOR_HEADERS.test(file),
    name: source?.name ?? readableName(definition.name),
    location: source?.location,
    blocks,
    variables,
    writtenOnce: slotsWrittenOnce(blocks),
  };
}
