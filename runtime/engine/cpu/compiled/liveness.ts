import type { Operand, ProgramBlock, Register } from '../checked-ir/program';

/** The registers whose values are needed on entry to each block. `order` is a reverse post-order. */
export function liveOnEntry(order: readonly ProgramBlock[]): Map<ProgramBlock, Set<Register>> {
  const live = new Map<ProgramBlock, Set<Register>>();
  const written = new Map<ProgramBlock, Set<Register | undefined>>();
  for (const block of order) {
    const [reads, writes] = [new Set<Register>(), new Set<Register | undefined>()];
    const read = (operand: Operand): void =>
      void (operand.kind === 'register' && !writes.has(operand) && reads.add(operand));
    for (const { operands, result } of block.operations) {
      operands.forEach(read);
      writes.add(result);
    }
    if (block.exit.kind === 'branch') read(block.exit.condition);
    live.set(block, reads);
    written.set(block, writes);
  }
  for (let changed = true; changed;) {
    changed = false;
    for (const block of order.toReversed()) {
      const [needed, writes] = [live.get(block)!, written.get(block)!];
      const before = needed.size;
      for (const successor of block.successors)
        for (const register of live.get(successor)!) if (!writes.has(register)) needed.add(register);
      changed ||= needed.size > before;
    }
  }
  return live;
}
