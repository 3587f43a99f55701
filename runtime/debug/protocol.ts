// What the debug model tells about a stopped program, as plain data that views can draw.
// Ids and ranges have one entry for each dimension, and the last varies fastest. Lines count from 1.
import type { FindingCode } from '../findings/finding';
import type { Launch } from '../compiler/kernel/launch';
import type { DeviceChoice } from '../run/devices';
import type { BufferState, Command, DependencyReason } from '../run/command';
import type { SourceLocation } from '../base/source-location';

export interface Thread {
  readonly id: number;
  readonly name: string;
}

export const HOST_THREAD: Thread = { id: 1, name: 'Host' };

/** `group` steps the whole work-group in lockstep; `work-item` steps the focused one alone. */
export type StepMode = 'group' | 'work-item';

export type WorkItemState = 'not-started' | 'paused' | 'at-barrier' | 'finished';

/** A work-item, by its global id or by its group and local ids. A missing one of those two stays as it is. */
export interface WorkItemChoice {
  readonly globalId?: readonly number[];
  readonly groupId?: readonly number[];
  readonly localId?: readonly number[];
}

export interface WorkItemStatus {
  readonly globalId: readonly number[];
  readonly localId: readonly number[];
  readonly state: WorkItemState;
  /** Where it stands. Absent before it starts and after it finishes. */
  readonly file?: string;
  readonly line?: number;
  readonly barriersPassed: number;
  /** True where it made a mistake that ends the launch. */
  readonly faulted?: boolean;
  /** The mistake of its own at which the program has stopped. */
  readonly finding?: FindingCode;
}

/** The launch that the program is stopped in. Groups before the focused one have finished; later ones have not started. */
export interface LaunchStatus {
  readonly name: string;
  /** Which launch of this kernel it is, from 1. */
  readonly number: number;
  readonly kind: Launch['kind'];
  readonly globalRange: readonly number[];
  readonly localRange: readonly number[];
  readonly groupRange: readonly number[];
  readonly globalOffset: readonly number[];
  readonly subGroupSize: number;
  readonly focus: Required<WorkItemChoice>;
}

export interface DebugStatus {
  readonly stopped: boolean;
  readonly device: DeviceChoice;
  readonly stepMode: StepMode;
  /** Absent while the program runs or is stopped in host code. */
  readonly launch?: LaunchStatus;
  /** What the user would not guess about this stop. */
  readonly remark?: string;
}

/** The work-items of the focused group that are in one state on one line, and came there by the same calls. */
export interface Party {
  readonly state: WorkItemState;
  readonly file?: string;
  readonly line?: number;
  /** The lines of the calls that led here from the kernel's body, outermost first. */
  readonly calledFrom: readonly number[];
  readonly globalIds: readonly (readonly number[])[];
}

export interface BarrierStatus {
  /** How many barriers the focused work-item has passed. */
  readonly passed: number;
  /** True when the work-items can never meet. */
  readonly diverged: boolean;
  /** Those that wait come first, then those on the way by line, then those not started and finished. */
  readonly parties: readonly Party[];
}

/** Base64 of a `Float32Array`, which is exact enough for a picture. NaN stands for no value. */
export type PackedNumbers = string;

export interface GridValues {
  /** `group` where the expression needs private or local memory, which only the focused group has. */
  readonly covers: 'range' | 'group';
  /** The numbers are row-major in this shape: the local range, or the global range divided by `stride`, rounded up. */
  readonly shape: readonly number[];
  readonly stride: number;
  readonly numbers: PackedNumbers;
}

export interface MemoryDescription {
  /** Its source name, which is also an expression for it. */
  readonly name: string;
  readonly space: 'local' | 'global' | 'private' | 'host';
  readonly elementType: string;
  /** How many numbers make an element: 1 for a scalar, 4 for a `float4`, 0 where elements have only texts. */
  readonly components: number;
  readonly componentKind: 'byte' | 'integer' | 'float';
  readonly shape: readonly number[];
}

export interface ElementAccess {
  /** The element's row-major index in `shape`. */
  readonly index: number;
  /** The first work-item that made it, or the focused one if that did. */
  readonly globalId: readonly number[];
  readonly byFocus: boolean;
}

/** The elements from `start` to `start + count`, row-major. */
export interface MemoryContents extends MemoryDescription {
  readonly start: number;
  readonly count: number;
  /** `components` numbers for each element. */
  readonly numbers: PackedNumbers;
  /** Each element as the Variables view shows it, if that was asked for. */
  readonly texts?: readonly string[];
  /** Runs of elements that nothing has written, each as its first index and its length. */
  readonly unwritten: readonly (readonly [number, number])[];
  /** What the focused group did to these elements since the stop before. */
  readonly reads: readonly ElementAccess[];
  readonly writes: readonly ElementAccess[];
}

/** An element of an array, by its row-major index. */
export interface ElementPlace {
  readonly memory: string;
  readonly index: number;
}

export interface CommandNode {
  readonly id: number;
  readonly label: string;
  readonly kind: Command['action']['kind'];
  readonly queue?: number;
  readonly state: Command['state'];
  /** Where a kernel runs or ran. Absent before it starts. */
  readonly device?: DeviceChoice;
  readonly submittedAt: SourceLocation;
  /** One for each reason, so several may be on one command. */
  readonly dependencies: readonly {
    readonly on: number;
    readonly reason: DependencyReason['reason'];
    readonly buffer?: number;
  }[];
  readonly uses: readonly { readonly buffer: number; readonly reads: boolean; readonly writes: boolean }[];
}

export interface BufferNode {
  readonly id: number;
  /** The variable that holds it, or else `buffer 2`. */
  readonly name: string;
  readonly size: number;
  readonly createdAt: SourceLocation;
  readonly current: BufferState['current'];
  readonly destroyed: boolean;
  /** A command that is not complete uses it, so its data lives on even if it is destroyed. */
  readonly inUse: boolean;
}

/** A copy that the runtime made of its own accord. */
export interface ImplicitCopy {
  readonly buffer: number;
  readonly to: 'host' | 'device' | 'final-data';
  /** The command that needed it. Absent for the write-back of a destroyed buffer. */
  readonly neededBy?: number;
}

export interface TaskGraph {
  /** The latest commands, oldest first. An edge may lead to one that is left out. */
  readonly commands: readonly CommandNode[];
  readonly omittedCommands: number;
  readonly buffers: readonly BufferNode[];
  readonly copies: readonly ImplicitCopy[];
}

/** A moment of a run, which is the same in every run of the program. */
export interface Place {
  readonly file: string;
  readonly line: number;
  /** In a kernel: the work-item. The default is the first one to reach the line. */
  readonly globalId?: readonly number[];
  /** In a kernel: which launch, counting from 1 those that hold this line. */
  readonly launch?: number;
  /** Which arrival of that work-item, or of the host, at the line, counting from 1. */
  readonly visit?: number;
  /** In place of `visit`: which time it comes back into the line, as for a `for` loop's next round, from 1. */
  readonly reentry?: number;
  /** It is the host's arrival, although the line is a kernel's too. */
  readonly onHost?: boolean;
  /** In a kernel: from there the work-item has gone on until it waits, or until it has ended. */
  readonly until?: 'barrier' | 'end';
  /** In a kernel: from there the work-item has made this many accesses to local or global memory. */
  readonly accesses?: number;
}

export interface LastWrite {
  /** A sentence that names the writer, or says why there is none. */
  readonly description: string;
  /** Present when a work-item of this launch wrote it. The program then goes back to just after that write. */
  readonly writer?: { readonly globalId: readonly number[]; readonly file: string; readonly line: number };
}
