import { reversePostOrder } from '../graph';
import { loopsOf } from '../kernel/control-flow';
import type { Block, Instruction, Position } from '../kernel/ir';
import type { Kernel } from '../kernel/kernel';
import type { Statement } from '../stack-frame';

export interface InstructionSite {
  readonly block: Block;
  readonly instruction: Instruction;
}

const maps = new WeakMap<Kernel, KernelMap>();

export function mapOf(kernel: Kernel): KernelMap {
  if (!maps.has(kernel)) maps.set(kernel, new KernelMap(kernel));
  return maps.get(kernel)!;
}

/** Where a work-item's positions lie in the debuggable form of its kernel. */
export class KernelMap {
  /** Each inlined copy of each statement, in the order of `rankOf`. */
  readonly statements: { readonly statement: Statement; readonly position: Position }[] = [];
  private readonly sites = new Map<Position, InstructionSite & { rank: number }>();

  constructor(kernel: Kernel) {
    const lowered = kernel.lower('debuggable');
    const loops = [...loopsOf(lowered).values()];
    const depthOf = (block: Block): number => loops.filter((body) => body.has(block)).length;
    const staysInLoopFirst = ({ successors }: Block): Block[] => successors.toSorted((a, b) => depthOf(b) - depthOf(a));
    let rank = 0;
    for (const block of reversePostOrder(lowered.blocks[0], staysInLoopFirst)) {
      for (const instruction of block.instructions) {
        const { position } = instruction;
        if (instruction.kind === 'statement')
          this.statements.push({ statement: instruction.statement, position: position! });
        if (position && !this.sites.has(position)) this.sites.set(position, { block, instruction, rank: ++rank });
      }
    }
  }

  /** Grows along every path through the kernel, except where a loop starts its next round. Not having started is 0. */
  rankOf(position: Position | undefined): number {
    return (position && this.sites.get(position)?.rank) ?? 0;
  }

  siteOf(position: Position): InstructionSite | undefined {
    return this.sites.get(position);
  }

  /** The last statement of the kernel's own body. */
  get end(): Position | undefined {
    return this.statements.findLast(({ position }) => !position.call.caller)?.position;
  }
}
