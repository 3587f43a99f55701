import type { Run } from '../../run/run';
import { ControlBlock } from './control-block';

/** The memory that launches on the CPU use one after another, so that a small launch allocates nothing. */
export class Workspace {
  readonly control: ControlBlock;
  readonly log: (size: number) => number;
  readonly compiledFrames: (size: number) => number;
  readonly interpretedFrames: (size: number) => number;
  readonly savedRegisters: (size: number) => number;
  readonly spareRecords: number[] = [];
  /** Where earlier launches had their private memory, and how much. */
  readonly formerFrames = new Map<number, number>();
  /** The local range that the control block's id tables were last filled for. */
  localRange = '';
  lastTick: number;

  constructor({ host, platform }: Pick<Run, 'host' | 'platform'>) {
    this.lastTick = platform.now();
    const control = (this.control = new ControlBlock(host));
    this.log = control.growable();
    this.compiledFrames = control.growable();
    this.interpretedFrames = control.growable();
    this.savedRegisters = control.growable();
  }
}
