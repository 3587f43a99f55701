import { reversePostOrder } from '../../base/graph';
import { getOrAdd } from '../../base/maps';
import { blocksOf, type CpuProgram, type ProgramBlock } from './checked-ir/program';

/** Work-items in lockstep meet again after a loop, so one that has left it waits for those that are still in it. */
export class Reconvergence {
  private readonly places: ReadonlyMap<ProgramBlock, number>;
  /** The blocks of each loop, by its header. */
  private readonly loops = new Map<ProgramBlock, Set<ProgramBlock>>();
  private readonly known = new Map<number, boolean>();

  constructor(private readonly program: CpuProgram) {
    const blocks = blocksOf(program);
    this.places = new Map(blocks.map((block, index) => [block, index]));
    const predecessors = new Map<ProgramBlock, ProgramBlock[]>();
    for (const block of blocks) for (const next of block.successors) getOrAdd(predecessors, next, () => []).push(block);
    for (const latch of blocks) {
      for (const header of latch.successors.filter((next) => !this.isForward(latch, next))) {
        const body = getOrAdd(this.loops, header, () => new Set());
        const before = (block: ProgramBlock): ProgramBlock[] =>
          block === header ? [] : (predecessors.get(block) ?? []);
        for (const block of reversePostOrder(latch, before)) body.add(block);
      }
    }
  }

  /** Whether a work-item at the resume point `held` must wait for one at `looping`. */
  holds(looping: number, held: number): boolean {
    const { points } = this.program;
    return getOrAdd(this.known, looping * points.length + held, () => {
      const [inside, outside] = [points[looping].block, points[held].block];
      const ahead = reversePostOrder(outside, (block) =>
        block.successors.filter((next) => this.isForward(block, next)),
      );
      return [...this.loops].some(
        ([header, body]) => body.has(inside) && !body.has(outside) && !ahead.includes(header),
      );
    });
  }

  private isForward(from: ProgramBlock, to: ProgramBlock): boolean {
    return this.places.get(to)! > this.places.get(from)!;
  }
}
