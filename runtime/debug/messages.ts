// What passes between the debug model, on the program's worker, and whoever drives it.
import type { Halt } from './places/motion';
import type { DebugModel } from './debug-model';
import type { DebugStatus, TaskGraph } from './protocol';

export type DebugMethod = keyof DebugModel;

export interface DebugCall {
  readonly id: number;
  readonly method: DebugMethod;
  readonly operands: readonly unknown[];
}

export type DebugEvent =
  /** The program is built and waits for `start`. */
  | { readonly kind: 'ready' }
  | { readonly kind: 'stopped'; readonly halt: Halt; readonly thread: number }
  | { readonly kind: 'resumed' }
  /** `changed` says that the user has changed the program's memory. */
  | { readonly kind: 'status'; readonly status: DebugStatus; readonly changed?: boolean }
  | { readonly kind: 'ended'; readonly graph: TaskGraph };

export type DebugReply =
  | { readonly kind: 'result'; readonly id: number; readonly result: unknown }
  | { readonly kind: 'refusal'; readonly id: number; readonly message: string };
