import type { AccessBatch, LaunchView } from './kernel-events';
import type { KernelFault } from './kernel-faults';
import type { HostAccess } from './host-process';
import type { Launch } from '../compiler/kernel/launch';
import type { Allocation } from '../base/allocation';
import type { DeviceQuery } from '../compiler/abi/device-limits';
import type { Assumption } from './device-models';
import type { DeviceChoice } from './devices';
import type { BufferState, ByteRange, Command } from './command';
import type { Finding } from '../findings/finding';
import type { UnwrittenOrigin } from './unwritten-origins';
import type { Statement } from '../compiler/llvm/stack-frame';

export const TICK_MILLISECONDS = 50;

/** What lies behind a failure, and may be on another line. */
export type Cause = Pick<Finding, 'related' | 'hint'>;

/** What a run publishes. Checkers, the profiler and the debugger listen; no publisher knows of them. */
export interface Observer {
  /** By the wall clock, while host code or a kernel runs. No result of the program may depend on it. */
  tick?(): void;
  /** The host has computed or slept. The time is estimated from counts, so it is the same in every run. */
  hostWorked?(milliseconds: number): void;
  /** `main` has returned or `exit` was called, and static objects are destroyed. */
  programEnded?(): void;
  /** Asked when nothing catches an exception with this text. */
  causeOfException?(what: string): Cause | undefined;

  /** The program asks a device something that differs between models. */
  deviceAsked?(query: DeviceQuery): void;
  /** A model refuses what SYCL Scope's own device allows. The program gets an exception with this text, or null. */
  deviceRefused?(assumption: Assumption, what: string): void;

  allocated?(allocation: Allocation): void;
  freed?(allocation: Allocation): void;
  /** A freed allocation's addresses are about to be used for something else. */
  recycled?(allocation: Allocation): void;
  /** `sycl::free` is about to free `allocation`, or to ignore the call because of `problem`. */
  freeRequested?(
    address: number,
    allocation: Allocation | undefined,
    problem?: 'foreign' | 'interior' | 'double' | 'wrong-context',
  ): void;

  /** Before host code touches watched memory. */
  hostAccess?(access: HostAccess): void;
  /** Host code is about to use unwritten bytes, which with `isCopy` it has copied here from elsewhere. */
  hostUsedUnwritten?(access: ByteRange, origin: UnwrittenOrigin, isCopy: boolean): void;
  hostStatement?(statement: Statement): void;
  /** Host code indexed an accessor beyond one of its dimensions, perhaps only to make an end pointer. */
  hostSubscriptFault?(dimension: number, index: bigint, extent: number, address: number): void;
  /** Host code has stepped off one of its variables. */
  hostOverrun?(access: ByteRange, variable: ByteRange): void;
  /** Host code has touched bytes that `misusedBlock` knows. */
  hostHeapMisuse?(access: ByteRange): void;

  /** A command group has been given its kernel. The variables of the group's function are still alive. */
  kernelCaptured?(launch: Launch): void;
  commandSubmitted?(command: Command): void;
  commandStarted?(command: Command): void;
  commandCompleted?(command: Command): void;
  /** The program calls `wait` on a queue, or on the events of these commands. */
  waitCalled?(on: { readonly queue: number } | { readonly events: readonly Command[] }): void;
  /** A wait begins. `hostWaited` will name these commands before host code runs again. */
  hostWaiting?(commands: readonly Command[]): void;
  /** The host now knows that these commands are complete, and so all that they depend on. */
  hostWaited?(commands: readonly Command[]): void;
  /** A wait can never return, because `blocked` needs a buffer that `holder` has. The program stops. */
  deadlocked?(blocked: Command, holder: Command): void;

  bufferCreated?(buffer: BufferState): void;
  bufferMoved?(buffer: BufferState, to: 'host' | 'device' | 'final-data', neededBy?: Command): void;
  /** The destructor of the buffer, or of a sub-buffer of it, has waited. `isKept` says that the data has somewhere to go. */
  bufferFinishing?(buffer: BufferState, isKept: boolean): void;
  bufferDestroyed?(buffer: BufferState): void;
  /** A destroyed buffer needs its host copy no more. Nothing else has that address until it is recycled. */
  hostCopyRetired?(buffer: BufferState, address: number): void;
  hostCopyRecycled?(buffer: BufferState): void;

  /** The device of a launch has been chosen. */
  launchAssigned?(launch: Launch, device: DeviceChoice): void;
  /** Asked before a launch: whether to publish these reads or writes even where they cannot race. */
  wantsAccesses?(allocation: Allocation, write: boolean): boolean;
  /** A kernel starts on the CPU. A replay publishes this again, and observers then start the launch afresh. */
  launchStarted?(view: LaunchView): void;
  /** Accesses to global and local memory, barriers and fences, in the order in which they happened. */
  kernelAccesses?(batch: AccessBatch): void;
  /** A spinning work-group gives way to later ones. More of its batches will follow. */
  groupSetAside?(group: number): void;
  /** Asked first: whether the kernel should go on as though nothing were wrong. */
  toleratesFault?(fault: KernelFault): boolean;
  /** Asked when a fault is explained. */
  causeOfFault?(fault: KernelFault): Cause | undefined;
  /** Every earlier access has been published. */
  kernelFault?(fault: KernelFault): void;
  launchFinished?(view: LaunchView): void;
}

/** Observers hear of each event phase by phase, and within a phase in the order in which they were added. */
const PHASES = [
  /** Brings memory back from the GPU before any other observer looks at it. */
  'memory',
  /** Runs pending commands, so that the checkers judge a program whose work is done. */
  'commands',
  /** Finds mistakes that account for others, which then need no finding of their own. */
  'causes',
  'symptoms',
  'measures',
  /** May stop the program, and must then find every other observer up to date. */
  'debugger',
] as const;

export type Phase = (typeof PHASES)[number];

type Arguments<Name extends keyof Observer> = Parameters<NonNullable<Observer[Name]>>;

type Listener = (...details: unknown[]) => unknown;

export class Observers {
  private readonly phases = PHASES.map((): Observer[] => []);
  private list: readonly Observer[] = [];
  /** Most observers want few events, and some events come millions of times. */
  private readonly listeners = new Map<keyof Observer, Listener[]>();

  add(phase: Phase, observer: Observer): void {
    this.phases[PHASES.indexOf(phase)].push(observer);
    this.list = this.phases.flat();
    this.listeners.clear();
  }

  listensTo(name: keyof Observer): boolean {
    return this.listenersOf(name).length > 0;
  }

  wantAccesses(allocation: Allocation, write: boolean): boolean {
    return this.list.some((observer) => observer.wantsAccesses?.(allocation, write));
  }

  causeOfException(what: string): Cause | undefined {
    return this.list.map((observer) => observer.causeOfException?.(what)).find(Boolean);
  }

  causeOfFault(fault: KernelFault): Cause | undefined {
    return this.list.map((observer) => observer.causeOfFault?.(fault)).find(Boolean);
  }

  tolerate(fault: KernelFault): boolean {
    return !fault.inescapable && this.listenersOf('toleratesFault').some((tolerates) => tolerates(fault));
  }

  publish<Name extends keyof Observer>(name: Name, ...details: Arguments<Name>): void {
    for (const listener of this.listenersOf(name)) listener(...details);
  }

  private listenersOf(name: keyof Observer): Listener[] {
    let bound = this.listeners.get(name);
    if (!bound) {
      bound = this.list.flatMap((observer) => (observer[name] as Listener | undefined)?.bind(observer) ?? []);
      this.listeners.set(name, bound);
    }
    return bound;
  }
}
