import type { Position } from '../../../compiler/kernel/ir';
import type { Statement } from '../../../compiler/llvm/stack-frame';
import type { ProgramBlock } from '../checked-ir/program';
import { type Machine, type Step, stepOf } from './steps';

/** Every entry has the same fields, which keeps the interpreter's loop fast. */
export interface ListingEntry {
  readonly kind: 'step' | 'statement' | 'jump' | 'branch' | 'suspend' | 'return';
  readonly step: Step | undefined;
  readonly statement: Statement | undefined;
  readonly position: Position | undefined;
  /** A branch's condition slot, or the resume point of a suspension. */
  readonly detail: number;
  /** Where an exit goes; `otherwise` is for a false condition. */
  readonly target: number;
  readonly otherwise: number;
}

/** Lays the blocks out end to end. The program starts at index 0. */
export function listingOf(blocks: readonly ProgramBlock[], machine: Machine): ListingEntry[] {
  const starts = new Map<ProgramBlock, number>();
  blocks.reduce((start, block) => (starts.set(block, start), start + block.operations.length + 1), 0);
  const entry = (
    kind: ListingEntry['kind'],
    { step, statement, position, detail = 0, target = 0, otherwise = 0 }: Partial<ListingEntry>,
  ): ListingEntry => ({
    kind,
    step,
    statement,
    position,
    detail,
    target,
    otherwise,
  });
  return blocks.flatMap(({ operations, exit, successors }) => {
    const [target, otherwise] = successors.map((block) => starts.get(block));
    const detail =
      exit.kind === 'branch' ? machine.registers.slotOf(exit.condition) : exit.kind === 'suspend' ? exit.point : 0;
    const steps = operations.map((operation) =>
      operation.kind === 'statement'
        ? entry('statement', operation)
        : entry('step', { step: stepOf(operation, machine), position: operation.position }),
    );
    return [...steps, entry(exit.kind, { detail, target, otherwise })];
  });
}
