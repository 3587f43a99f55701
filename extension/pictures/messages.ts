// What the pictures' page and the extension say to each other.
import type { DebugStatus, TaskGraph } from '../../debug-adapter/requests';

export type PictureName = 'grid' | 'barriers' | 'memory' | 'graph';

export interface RevealOptions {
  readonly preserveFocus?: boolean;
  /** The array that the memory picture should show. */
  readonly memory?: string;
  /** What to colour the grid by. Empty text means the work-items' states. */
  readonly expression?: string;
}

/** The page may make these requests of the debugger, and no others. */
export const PAGE_REQUESTS = [
  'sycl/barriers',
  'sycl/evaluateAcross',
  'sycl/focus',
  'sycl/gridValues',
  'sycl/lastWrite',
  'sycl/locate',
  'sycl/memories',
  'sycl/memory',
  'sycl/runTo',
  'sycl/setStepMode',
  'sycl/taskGraph',
  'sycl/workItems',
] as const;

export type PageRequest = (typeof PAGE_REQUESTS)[number];

export interface ProgramState {
  /** Absent when nothing is being debugged. */
  readonly status?: DebugStatus;
  /** A session has begun, and its program has not stopped yet. */
  readonly starting?: boolean;
  /** The whole graph of the program that was debugged last, once it has ended. */
  readonly finalGraph?: TaskGraph;
}

export type ToPage =
  | ({ readonly kind: 'state' } & ProgramState)
  | ({ readonly kind: 'reveal'; readonly picture: PictureName } & RevealOptions)
  | { readonly kind: 'take-keyboard' }
  | { readonly kind: 'reply'; readonly id: number; readonly body?: unknown; readonly error?: string };

export type FromPage =
  | { readonly kind: 'ready' }
  | { readonly kind: 'request'; readonly id: number; readonly name: PageRequest; readonly args: object }
  | { readonly kind: 'open-source'; readonly file: string; readonly line: number };
