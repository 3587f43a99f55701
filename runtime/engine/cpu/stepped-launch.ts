import type { Allocation } from '../../base/allocation';
import { sameBytes } from '../../base/bytes';
import { POINTER_SIZE } from '../../compiler/llvm/data-layout';
import { KernelHalt } from './callouts';
import type { LaunchView } from '../../run/kernel-events';
import type { GroupSchedule } from './group-schedule';
import type { InterpretedGroup } from './interpreter/interpreted-group';
import type { LaunchState } from './launch-state';
import type { SteppedGroup, SteppedLaunch } from './stepping';
import { type SavedGroup, saveMemory, type Tier } from './tier';

/** A launch that a debugger drives. It keeps what the launch may overwrite, so that it can start again. */
export class DrivenLaunch implements SteppedLaunch {
  /** Oldest first, so that restoring them backwards ends with what was there before the launch. */
  private readonly originals: SavedGroup[] = [];
  private readonly forgetFindings: () => void;
  private stepped?: InterpretedGroup;

  constructor(
    private readonly state: LaunchState,
    private readonly schedule: GroupSchedule,
    private readonly fastTier: () => Tier,
    private readonly interpreter: () => InterpretedGroup,
  ) {
    this.forgetFindings = state.run.findings.checkpoint();
    state.onWritable = ({ address, shadow, size, uniformly }) => {
      this.originals.push(
        saveMemory(
          state.run.host.memory,
          [address, uniformly ? 0 : shadow].filter(Boolean).map((start) => [start, size]),
        ),
      );
    };
  }

  get view(): LaunchView {
    return this.state.view;
  }

  get groupCount(): number {
    return this.state.groupCount;
  }

  get nextGroup(): number {
    return this.schedule.nextGroup;
  }

  get closureAddress(): number {
    return this.state.closures[0];
  }

  passOver(end: number): void {
    this.schedule.nextGroup = end;
  }

  runUntil(end: number, pause?: (group: number) => boolean): 'done' | 'paused' | 'faulted' {
    const { schedule, state } = this;
    // Compiled code leaves out the checks that it is known to pass with the captures that the launch began with.
    const tier = this.stepped && this.capturesChanged ? this.stepped : this.fastTier();
    try {
      while (schedule.nextGroup < Math.min(end, state.groupCount)) {
        schedule.runNext(tier);
        state.tick();
        if (pause?.(schedule.nextGroup - 1)) return 'paused';
      }
      if (end >= state.groupCount) schedule.finishWaiting();
      return 'done';
    } catch (error) {
      if (error instanceof KernelHalt) return 'faulted';
      throw error;
    } finally {
      state.output.send();
    }
  }

  get faultedAside(): boolean {
    return this.schedule.resuming;
  }

  makeRoom(): boolean {
    try {
      this.schedule.makeRoom();
      return true;
    } catch (error) {
      if (error instanceof KernelHalt) return false;
      throw error;
    }
  }

  stepNextGroup(): SteppedGroup {
    this.stepped = this.interpreter();
    this.stepped.start(this.schedule.nextGroup++);
    return this.stepped;
  }

  setAside(): void {
    this.schedule.setAside(this.stepped!, this.stepped!.givingWay ?? 'idle');
  }

  restart(): void {
    const { state } = this;
    state.log.discard();
    state.output.restart();
    for (const original of this.originals.toReversed()) original.restore();
    this.schedule.reset();
    this.forgetFindings();
    state.run.observers.publish('launchStarted', state.view);
  }

  allocationAt(address: number): Allocation | undefined {
    return this.state.regions.find(address);
  }

  isUninitialized(address: number, size: number): boolean {
    const allocation = this.allocationAt(address);
    return allocation !== undefined && this.state.run.allocations.isUninitialized(allocation, address, size);
  }

  isChangeableCapture(address: number, bytes: Uint8Array): boolean {
    const { closure } = this.view.launch;
    const offset = this.closureOffset(address, bytes.length);
    if (offset === undefined) return false;
    const keeps = (at: number): boolean => (bytes[at - offset] ?? closure[at]) === closure[at];
    const pointerBytes = [...Array(POINTER_SIZE).keys()];
    return this.stepped!.pointerOffsets.every((start) => pointerBytes.every((byte) => keeps(start + byte)));
  }

  write(address: number, bytes: Uint8Array): void {
    const allocation = this.allocationAt(address);
    allocation?.remote?.fetch(true);
    const overwrite = (start: number, content: Uint8Array): void => {
      this.originals.push(saveMemory(this.state.run.host.memory, [[start, content.length]]));
      this.stepped!.overwrite(start, content);
    };
    const offset = this.closureOffset(address, bytes.length);
    if (offset !== undefined) return this.state.closures.forEach((start) => overwrite(start + offset, bytes));
    overwrite(address, bytes);
    if (!allocation?.shadow || allocation.uniformly === 'written') return;
    this.state.run.allocations.updateShadow(allocation);
    overwrite(address + allocation.shadow - allocation.address, new Uint8Array(bytes.length));
  }

  private get capturesChanged(): boolean {
    const { bytes } = this.state.run.host.memory;
    const { closure } = this.view.launch;
    return !sameBytes(closure, bytes.subarray(this.closureAddress, this.closureAddress + closure.length));
  }

  private closureOffset(address: number, size: number): number | undefined {
    const { length } = this.view.launch.closure;
    return this.state.closures.map((start) => address - start).find((at) => at >= 0 && at + size <= length);
  }
}
