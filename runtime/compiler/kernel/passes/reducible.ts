import { dominatorsOf, jump, link, newBlock, reorder, terminator } from '../control-flow';
import type { Block, Instruction } from '../ir';
import type { LoweredKernel } from '../kernel';

/**
 * Gives every loop one entry, which a `goto` into a loop breaks and WGSL and WebAssembly need. It runs before
 * variables are promoted, when no label's block has a phi.
 */
export function makeReducible(kernel: LoweredKernel): void {
  for (let entries = findLoopEntries(kernel); entries; entries = findLoopEntries(kernel)) {
    addDispatcher(kernel, entries);
    reorder(kernel);
  }
}

function findLoopEntries(kernel: LoweredKernel): Block[] | undefined {
  const dominators = dominatorsOf(kernel);
  const entered = kernel.blocks.find((block) =>
    block.predecessors.some(
      (from) => dominators.indexOf(from) > dominators.indexOf(block) && !dominators.dominates(block, from),
    ),
  );
  if (!entered) return undefined;
  const above = dominators.parentOf(entered)!;
  const reach = (edges: 'successors' | 'predecessors'): Set<Block> => {
    const found = new Set([entered]);
    for (const block of found) {
      for (const next of block[edges]) if (next !== above && dominators.dominates(above, next)) found.add(next);
    }
    return found;
  };
  const reaching = reach('predecessors');
  const loop = new Set([...reach('successors')].filter((block) => reaching.has(block)));
  return [...loop].filter((block) => block.predecessors.some((from) => !loop.has(from)));
}

/** Sends every edge to one of `entries` through a new block, which branches on where the edge was going. */
function addDispatcher({ leaves }: LoweredKernel, entries: readonly Block[]): void {
  let dispatcher = newBlock();
  const wanted: Instruction = { kind: 'phi', type: 'i32', operands: [] };
  dispatcher.instructions.push(wanted);
  entries.forEach((entry, index) => {
    for (const from of entry.predecessors.splice(0)) {
      const edge = newBlock();
      from.successors[from.successors.indexOf(entry)] = edge;
      edge.predecessors.push(from);
      jump(edge, dispatcher);
      wanted.operands.push(leaves.i32(index));
    }
  });
  entries.slice(0, -1).forEach((entry, index) => {
    const matches: Instruction = {
      kind: 'compute',
      type: 'i1',
      operator: 'icmp.eq',
      operands: [wanted, leaves.i32(index)],
    };
    const otherwise = newBlock();
    dispatcher.instructions.push(matches);
    dispatcher.terminator = terminator('branch', [matches]);
    link(dispatcher, entry);
    link(dispatcher, otherwise);
    dispatcher = otherwise;
  });
  jump(dispatcher, entries[entries.length - 1]);
}
