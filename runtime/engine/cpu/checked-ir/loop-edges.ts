import { instructionsOf } from '../../../compiler/kernel/control-flow';
import type { Block, KernelFunction } from '../../../compiler/kernel/ir';
import { variableOf } from '../../../compiler/kernel/leaves';
import type { BarrierPaths } from './barrier-paths';
import { newProgramBlock } from './emitter';
import { EndlessLoopWatch, type LoopWatch, type Surroundings } from './endless-loops';
import { plainlyMovesOn } from './loop-counters';
import { LoopStates } from './loop-state';
import type { ProgramBlock } from './program';

/** A loop that does may be getting somewhere even while its atomics change nothing. */
export function writesSharedMemory(loop: ReadonlySet<Block>): boolean {
  return instructionsOf({ blocks: [...loop] }).some(
    ({ kind, operands }) =>
      (kind === 'store' || kind === 'copy' || kind === 'fill') && variableOf(operands[0])?.space !== 'private',
  );
}

function redirect(sources: readonly ProgramBlock[], from: ProgramBlock, to: ProgramBlock): void {
  for (const source of sources) source.successors = source.successors.map((block) => (block === from ? to : block));
}

/** Puts code on the ways into each loop and round it, once the blocks themselves are translated. */
export class LoopEdges {
  private states?: LoopStates;

  constructor(
    private readonly around: Surroundings,
    private readonly kernel: KernelFunction,
    private readonly loops: ReadonlyMap<Block, ReadonlySet<Block>>,
    /** Absent in an unchecked program, whose loops are not watched. */
    private readonly paths?: BarrierPaths,
  ) {}

  /** The maps give the first and the last part of each block's translation. */
  finish(starts: ReadonlyMap<Block, ProgramBlock>, ends: ReadonlyMap<Block, ProgramBlock>): void {
    const rotations: [test: ProgramBlock, latches: ProgramBlock[]][] = [];
    for (const [header, body] of this.loops) {
      const start = starts.get(header)!;
      const sources = (inside: boolean): ProgramBlock[] =>
        header.predecessors.filter((block) => body.has(block) === inside).map((block) => ends.get(block)!);
      start.position = header.predecessors.findLast((block) => body.has(block))!.terminator.position;
      let latches = sources(true);
      const watches = this.watchesOf(header);
      if (watches.length > 0) {
        this.interpose(sources(false), start, () => watches.forEach((watch) => watch.enter()));
        latches = [this.interpose(latches, start, () => watches.forEach((watch) => watch.goRound()))];
      }
      if (start === ends.get(header) && body.size > 1 && header.successors.some((block) => !body.has(block)))
        rotations.unshift([start, latches]);
    }
    // A loop's test is repeated at its end. V8 keeps work out of a loop only where every way out has done it.
    for (const [test, latches] of rotations) redirect(latches, test, { ...test, successors: [...test.successors] });
  }

  private watchesOf(header: Block): LoopWatch[] {
    if (!this.paths) return [];
    const isPlain = plainlyMovesOn(header, this.loops.get(header)!);
    const state = isPlain ? undefined : (this.states ??= new LoopStates(this.kernel, this.loops)).of(header);
    const outermost = [...this.loops.values()].find((body) => body.has(header))!;
    const endless = state && new EndlessLoopWatch(this.around, state, writesSharedMemory(outermost));
    return [this.paths.watchOf(header), endless].filter((watch) => watch !== undefined);
  }

  /** Returns the last block of what it has put in. */
  private interpose(sources: readonly ProgramBlock[], target: ProgramBlock, emit: () => void): ProgramBlock {
    const { emitter } = this.around;
    redirect(sources, target, (emitter.block = newProgramBlock()));
    emitter.position = undefined;
    emit();
    emitter.block.exit = { kind: 'jump' };
    emitter.block.successors = [target];
    return emitter.block;
  }
}
