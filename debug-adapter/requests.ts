// What the `sycl` debug type adds to the Debug Adapter Protocol. docs/protocol.md describes it.
import type {
  BarrierStatus,
  DebugStatus,
  ElementPlace,
  GridValues,
  LastWrite,
  MemoryContents,
  MemoryDescription,
  Place,
  StepMode,
  TaskGraph,
  WorkItemChoice,
  WorkItemStatus,
} from '../runtime/debug/protocol';
import type { Finding, FindingCode } from '../runtime/findings/finding';
import type { DeviceChoice } from '../runtime/run/devices';
import type { KernelRecord, RunSettings } from '../runtime/run/run';
import type { RunReport } from '../runtime/session/request';

export type * from '../runtime/debug/protocol';

export interface LaunchArguments {
  /** A `.cpp` file. Relative paths, here and below, start at `cwd`. */
  readonly program: string;
  /** Files, or patterns such as `src/*.cpp`. */
  readonly sources?: readonly string[];
  readonly includePaths?: readonly string[];
  /** `NAME` or `NAME=VALUE` each, or an object of values by name. */
  readonly defines?: readonly string[] | Readonly<Record<string, string | number | boolean>>;
  readonly args?: readonly string[];
  /** The default is the program's folder. */
  readonly cwd?: string;
  /** A file to give the program as its standard input. */
  readonly stdinFile?: string;
  /** Without `stdinFile`: whenever the program waits for input, the next line of the console goes to it. */
  readonly stdinFromConsole?: boolean;
  readonly stopOnEntry?: boolean;
  readonly device?: DeviceChoice;
  readonly like?: RunSettings['like'];
  readonly schedule?: RunSettings['schedule'];
  readonly noDebug?: boolean;
  readonly standard?: 'c++17' | 'c++20';
  readonly disabledChecks?: readonly FindingCode[];
  readonly enabledChecks?: readonly FindingCode[];
  readonly checkedLaunches?: RunSettings['checkedLaunches'];
  readonly profile?: boolean;
  /** Folders in which the program may open files, such as the workspace folder. */
  readonly allowedFolders?: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
  readonly stepMode?: StepMode;
}

type None = Record<string, never>;

/** Each custom request, as a function from its arguments to its reply. A refusal's message is fit to show. */
export interface CustomRequests {
  /** Answers at any time, and is the first thing to ask after a `stopped` event. */
  'sycl/status'(args: None): DebugStatus;
  'sycl/setDevice'(args: { device: DeviceChoice }): void;
  'sycl/setStepMode'(args: { mode: StepMode }): void;
  /** Answers while the program runs too, and after it has ended. */
  'sycl/taskGraph'(args: None): TaskGraph;

  // A `stopped` event follows each of these, unless the program ends first.
  'sycl/focus'(args: WorkItemChoice): void;
  'sycl/runTo'(args: { target: 'barrier' | 'group' | 'kernel' }): void;
  /** Ignores breakpoints on the way. For a place that is past and outside this launch, it runs the program afresh. */
  'sycl/goTo'(args: Place): void;
  /** `expression` is an element, such as `tile[3]`. A `stopped` event follows only if the reply has a `writer`. */
  'sycl/lastWrite'(args: { expression: string; frameId?: number }): LastWrite;

  /** Until the next stop, requests answer for this frame and its work-item. Only `sycl/status` follows. */
  'sycl/selectFrame'(args: { frameId: number }): void;
  /** Where the program is stopped, in the form that `sycl/goTo` takes. */
  'sycl/place'(args: None): Place;
  /** The focused group's work-items in local order. Empty in host code. */
  'sycl/workItems'(args: None): { items: WorkItemStatus[] };
  'sycl/evaluateAcross'(args: { expression: string; frameId?: number }): {
    values: { globalId: readonly number[]; value: string }[];
  };
  'sycl/barriers'(args: None): BarrierStatus;
  /** Over a large range it takes every `stride`th work-item in each dimension, to give at most `limit` (65,536) numbers. */
  'sycl/gridValues'(args: { expression: string; limit?: number }): GridValues;
  /** The local and global memory that the focused work-item can name; in host code, the arrays and USM in scope. */
  'sycl/memories'(args: None): { memories: MemoryDescription[] };
  /** `expression` gives an accessor, a pointer, an array or a container. At most 4,194,304 elements, or 16,384 with texts. */
  'sycl/memory'(args: { expression: string; start?: number; count?: number; texts?: boolean }): MemoryContents;
  /** The element that `expression` names, of the array that it subscripts or of one of `among`. */
  'sycl/locate'(args: { expression: string; among?: readonly string[] }): { element?: ElementPlace };
}

export type CustomRequest = keyof CustomRequests;
export type ArgumentsOf<Name extends CustomRequest> = Parameters<CustomRequests[Name]>[0];
export type ReplyOf<Name extends CustomRequest> = ReturnType<CustomRequests[Name]>;

/** The body of each custom event. Progress uses the protocol's own `progressStart`, `progressUpdate` and `progressEnd`. */
export interface CustomEvents {
  /** All findings so far, compile errors included. Each event replaces the one before. */
  'sycl/findings': { findings: readonly Finding[] };
  /** Follows each stop and each resumption, and each change of device, step mode or memory. */
  'sycl/status': DebugStatus;
  /** Sent for a kernel's first launch, and whenever its device or the reason for a fallback differs from the last. */
  'sycl/kernelRan': KernelRecord;
  /** The program waits for a line of the console. */
  'sycl/inputWanted': None;
  /** The program has ended, and this is its whole graph. */
  'sycl/taskGraph': TaskGraph;
  /** Comes just before `exited`. */
  'sycl/report': RunReport;
}
