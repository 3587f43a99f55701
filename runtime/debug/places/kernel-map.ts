import { getOrAdd } from '../../base/maps';
import type { WorkItem } from '../../engine/cpu/stepping';
import { reversePostOrder } from '../../base/graph';
import { loopsOf } from '../../compiler/kernel/control-flow';
import type { Block, Instruction, Position } from '../../compiler/kernel/ir';
import type { Kernel } from '../../compiler/kernel/kernel';
import type { Statement } from '../../compiler/llvm/stack-frame';

export interface InstructionSite {
  readonly block: Block;
  readonly instruction: Instruction;
}

const maps = new WeakMap<Kernel, KernelMap>();

export function mapOf(kernel: Kernel): KernelMap {
  return getOrAdd(maps, kernel, () => new KernelMap(kernel));
}

/** Where a work-item's positions lie in the debuggable form of its kernel. */
export class KernelMap {
  /** Each inlined copy of each statement, in the order of `rankOf`. */
  readonly statements: { readonly statement: Statement; readonly position: Position }[] = [];
  private readonly sites = new Map<Position, InstructionSite & { rank: number }>();
  /** Outer loops come first. `end` lies after every rank in the loop, and before any that follows it. */
  private readonly loops: { readonly body: ReadonlySet<Block>; readonly end: number }[];
  private readonly nests = new Map<Position, readonly object[]>();

  constructor(kernel: Kernel) {
    const lowered = kernel.lower('debuggable');
    const loops = [...loopsOf(lowered).values()];
    const depthOf = (block: Block): number => loops.filter((body) => body.has(block)).length;
    const staysInLoopFirst = ({ successors }: Block): Block[] => successors.toSorted((a, b) => depthOf(b) - depthOf(a));
    const lastRanks = new Map<Block, number>();
    let rank = 0;
    for (const block of reversePostOrder(lowered.blocks[0], staysInLoopFirst)) {
      for (const instruction of block.instructions) {
        const { position } = instruction;
        if (instruction.kind === 'statement')
          this.statements.push({ statement: instruction.statement, position: position! });
        if (position && !this.sites.has(position)) this.sites.set(position, { block, instruction, rank: ++rank });
      }
      lastRanks.set(block, rank);
    }
    this.loops = loops.map((body) => {
      const [header] = body;
      const last = [...body].reduce((most, block) => Math.max(most, lastRanks.get(block)!), 0);
      return { body, end: last + 1 / (1 + depthOf(header)) };
    });
  }

  /** Grows along every path through the kernel, except where a loop starts its next round. Not having started is 0. */
  rankOf(position: Position | undefined): number {
    return (position && this.sites.get(position)?.rank) ?? 0;
  }

  /** The end of the innermost loop that holds both, or 0. */
  endOfLoop(one: Position | undefined, other: Position | undefined): number {
    const blocks = [one, other].map((position) => position && this.sites.get(position)?.block);
    return this.loops.findLast(({ body }) => blocks.every((block) => block && body.has(block)))?.end ?? 0;
  }

  /** The loops that hold it, outermost first. */
  loopsAround(position: Position): readonly object[] {
    return getOrAdd(this.nests, position, () => {
      const block = this.sites.get(position)?.block;
      return this.loops.filter(({ body }) => block && body.has(block));
    });
  }

  /** Its rank, but one that has just jumped back to the head of a loop is still at the end of the round before. */
  progressOf({ position, cameFrom }: Pick<WorkItem, 'position' | 'cameFrom'>): number {
    const rank = this.rankOf(position);
    return this.rankOf(cameFrom) < rank ? rank : Math.max(rank, this.endOfLoop(position, cameFrom));
  }

  siteOf(position: Position): InstructionSite | undefined {
    return this.sites.get(position);
  }

  /** The last statement of the kernel's own body. */
  get end(): Position | undefined {
    return this.statements.findLast(({ position }) => !position.call.caller)?.position;
  }
}
