// How a debugger drives a launch on the CPU device.
import type { Position } from '../../compiler/kernel/ir';
import type { Allocation } from '../../base/allocation';
import type { StackFrame, Statement } from '../../compiler/llvm/stack-frame';
import type { LaunchView } from '../../run/kernel-events';
import type { GivingWay } from './tier';

export interface WorkItem {
  /** Its linear id within the group. */
  readonly index: number;
  /**
   * `spinning` has given way while it waits on an atomic; it can be run again, like `paused`. Under a schedule with
   * turns, `awaiting-turn` stands before an atomic until `settle` lets it through.
   */
  readonly state: 'not-started' | 'paused' | 'spinning' | 'awaiting-turn' | 'at-barrier' | 'finished' | 'faulted';
  /** The statement, barrier or faulty instruction that it stands at. */
  readonly position?: Position;
  /** The statement before its latest, which tells whether the latest began another round of a loop. */
  readonly cameFrom?: Position;
  /** How many statements it has come to. With `index`, this names a moment of the launch that a replay can find. */
  readonly statementsReached: number;
  readonly barriersPassed: number;
  readonly turnsGiven: number;
  /** It has been let through to its atomic, and has yet to do it. */
  readonly hasTurn: boolean;
  /** The user's frames, innermost first. Once it has finished, the kernel's body stays, with its last values. */
  stack(): StackFrame[];
}

export interface SteppingHooks {
  /** Called before each statement but the one that the work-item already stands at. True pauses it there. */
  atStatement(item: WorkItem, statement: Statement, position: Position): boolean;
  /** Called after each access to global or local memory, in replays too. True pauses the work-item after it. */
  afterAccess?(item: WorkItem, address: number, size: number, write: boolean): boolean;
}

export type Settlement = 'released' | 'waiting' | 'spinning' | 'gives-way' | 'finished' | 'diverged';

/** One work-group on the interpreter. */
export interface SteppedGroup {
  /** Its number: groups are counted as they start. */
  readonly index: number;
  readonly items: readonly WorkItem[];
  /** The same, in the order in which the schedule runs them. */
  readonly inOrder: readonly WorkItem[];
  /** The schedule wants it set aside before its next atomics. */
  readonly givingWay?: GivingWay;
  /** Changes whenever a work-item that loops on an atomic may have got somewhere. */
  readonly progress: number;
  /** Runs a work-item until a hook or `interrupt` pauses it, or until it cannot go on. Read its state afterwards. */
  run(item: WorkItem, hooks: SteppingHooks): void;
  /** Pauses the running work-item after its current instruction. Call it from a listener, such as on a finding. */
  interrupt(): void;
  /**
   * Lets through the work-items whose barrier is complete, or whose turn it is, which become `paused`. Where there are none, `waiting`
   * means that some have yet to run. `spinning` means that only spinning work-items can run; if they keep spinning,
   * a later group must help, so call `SteppedLaunch.setAside`, as after `gives-way`. `diverged` has published a fault.
   */
  settle(): Settlement;
  /**
   * Returns a function that puts the group and global memory back as they are now. What runs again after that is
   * not published or printed twice.
   */
  checkpoint(): () => void;
}

export interface SteppedLaunch {
  readonly view: LaunchView;
  readonly groupCount: number;
  /** The first group that has not been started. */
  readonly nextGroup: number;
  /** Where the launch's captures can be read and written. */
  readonly closureAddress: number;
  /** Counts the groups before `end` as run. Memory must already hold what they write. */
  passOver(end: number): void;
  /**
   * Runs the groups before `end` on the compiled tier; at `groupCount` it also finishes groups that were set aside.
   * It returns early after a group for which `pause` returns true. `faulted` means that the launch cannot go on.
   */
  runUntil(end: number, pause?: (group: number) => boolean): 'done' | 'paused' | 'faulted';
  /** Runs groups that were set aside until the device can start another. False means that the launch cannot go on. */
  makeRoom(): boolean;
  /** The launch cannot go on because of a group that was set aside, which the interpreter does not follow that far. */
  readonly faultedAside: boolean;
  /** Starts the next group on the interpreter. The one before must be finished or set aside. */
  stepNextGroup(): SteppedGroup;
  /** Leaves the stepped group, which spins, to be finished later. */
  setAside(): void;
  /** Goes back to before the first group: memory, observers and findings. Output is not printed twice. */
  restart(): void;
  /** The allocation at `address`, private variables of the stepped group included. */
  allocationAt(address: number): Allocation | undefined;
  /** Whether any of these bytes has never been written. */
  isUninitialized(address: number, size: number): boolean;
  /** Whether these bytes would go to a capture, and change no pointer that the kernel uses. */
  isChangeableCapture(address: number, bytes: Uint8Array): boolean;
  /** Writes for the user, so that the bytes count as initialised and a checkpoint can undo it. */
  write(address: number, bytes: Uint8Array): void;
}

/** Takes a launch to its end, or throws `ProgramStop`. */
export type LaunchDriver = (launch: SteppedLaunch) => void;
