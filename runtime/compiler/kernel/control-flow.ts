import { Dominators, reversePostOrder } from '../../base/graph';
import type { Block, Instruction, KernelFunction, Position, Terminator, Value } from './ir';

export const successorsOf = (block: Block): readonly Block[] => block.successors;

export function dominatorsOf({ blocks }: KernelFunction): Dominators<Block> {
  return new Dominators(blocks, successorsOf);
}

export function instructionsOf({ blocks }: KernelFunction): Instruction[] {
  return blocks.flatMap(({ instructions }) => instructions);
}

/** The pointers through which an instruction reads or writes. The written one, if any, is first. */
export function pointersOf({ kind, operands }: Instruction): Value[] {
  if (kind === 'copy') return operands.slice(0, 2);
  return kind === 'load' || kind === 'store' || kind === 'fill' || kind === 'atomic' ? operands.slice(0, 1) : [];
}

export function newBlock(): Block {
  return { instructions: [], terminator: terminator('unreachable'), successors: [], predecessors: [] };
}

export function terminator(kind: Terminator['kind'], operands: Value[] = [], position?: Position): Terminator {
  return { kind, type: 'void', operands, position };
}

/** Adds an edge. The caller gives the phis of `to` their operand for it. */
export function link(from: Block, to: Block): void {
  from.successors.push(to);
  to.predecessors.push(from);
}

export function jump(from: Block, to: Block): void {
  from.terminator = terminator('jump');
  link(from, to);
}

export function phisOf(block: Block): Instruction[] {
  const end = block.instructions.findIndex(({ kind }) => kind !== 'phi');
  return block.instructions.slice(0, end < 0 ? undefined : end);
}

export function removePredecessor(block: Block, predecessor: Block): void {
  const index = block.predecessors.indexOf(predecessor);
  block.predecessors.splice(index, 1);
  for (const phi of phisOf(block)) phi.operands.splice(index, 1);
}

/** Gives the terminator and outgoing edges of `from` to `to`. */
export function moveExit(from: Block, to: Block): void {
  [to.terminator, to.successors, from.successors] = [from.terminator, from.successors, []];
  for (const { predecessors } of to.successors) predecessors[predecessors.indexOf(from)] = to;
}

/** Puts the blocks in reverse post-order, and drops those that the entry no longer reaches. */
export function reorder(kernel: KernelFunction): void {
  kernel.blocks = reversePostOrder(kernel.blocks[0], successorsOf);
  const reached = new Set(kernel.blocks);
  for (const block of kernel.blocks) {
    for (const predecessor of block.predecessors.filter((each) => !reached.has(each)))
      removePredecessor(block, predecessor);
  }
}

/** Each natural loop's blocks, by its header. An outer loop comes before those inside it, and includes their blocks. */
export function loopsOf({ blocks }: KernelFunction): Map<Block, Set<Block>> {
  const order = new Map(blocks.map((block, index) => [block, index]));
  const loops = new Map<Block, Set<Block>>();
  for (const header of blocks) {
    const latches = header.predecessors.filter((block) => order.get(block)! >= order.get(header)!);
    if (latches.length === 0) continue;
    const body = new Set([header, ...latches]);
    for (const block of body) if (block !== header) for (const predecessor of block.predecessors) body.add(predecessor);
    loops.set(header, body);
  }
  return loops;
}

/** Follows `replacements` to the value that now stands for `value`. */
export function resolve(value: Value, replacements: ReadonlyMap<Value, Value>): Value {
  for (let next = replacements.get(value); next; next = replacements.get(value)) value = next;
  return value;
}

/** Removes the replaced instructions, and points their users at what replaces them. */
export function applyReplacements(kernel: KernelFunction, replacements: ReadonlyMap<Value, Value>): void {
  if (replacements.size === 0) return;
  const update = ({ operands }: Instruction | Terminator): void => {
    for (let index = 0; index < operands.length; index++) operands[index] = resolve(operands[index], replacements);
  };
  for (const block of kernel.blocks) {
    block.instructions = block.instructions.filter((instruction) => !replacements.has(instruction));
    block.instructions.forEach(update);
    update(block.terminator);
  }
}
