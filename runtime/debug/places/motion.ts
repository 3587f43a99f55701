import type { Finding } from '../../findings/finding';
import type { Place } from '../protocol';

export type StepKind = 'over' | 'in' | 'out';

/** A way to leave a stop. Work-items are linear ids within their group. */
export type Motion =
  | { readonly kind: 'continue' }
  /** Without `item` it is the host that steps. */
  | { readonly kind: 'step'; readonly how: StepKind; readonly item?: number; readonly alone?: boolean }
  | { readonly kind: 'step-back'; readonly item?: number }
  | { readonly kind: 'reverse-continue' }
  /** Runs the rest of a launch, past its breakpoints. */
  | { readonly kind: 'leave' }
  | { readonly kind: 'run-to'; readonly target: 'barrier' | 'group' | 'kernel' }
  | { readonly kind: 'focus'; readonly group: number; readonly item: number }
  | { readonly kind: 'go-to'; readonly place: Place }
  /** The program is already where it should stop next. */
  | { readonly kind: 'halt'; readonly halt: Halt };

/** Why the program stops. */
export interface Halt {
  readonly reason:
    'entry' | 'step' | 'breakpoint' | 'function breakpoint' | 'data breakpoint' | 'pause' | 'exception' | 'goto';
  /** The work-item that gets the focus. Absent in host code. */
  readonly item?: number;
  /** Host code has come to its line, and has run none of it. */
  readonly atLineStart?: boolean;
  /** What the user would not guess from where the program is. */
  readonly remark?: string;
  readonly breakpoints?: readonly number[];
  readonly finding?: Finding;
}
