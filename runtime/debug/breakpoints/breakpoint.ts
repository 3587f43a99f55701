import type { Kernel } from '../../compiler/kernel/kernel';
import type { Statement } from '../../compiler/llvm/stack-frame';
import { overlap } from '../../observers/checks/byte-ranges';
import type { ByteRange } from '../../run/command';
import { type Evaluator, compileExpression, compileNumber } from '../expressions/compile';
import type { Context } from '../expressions/names/context';
import { parseExpression } from '../expressions/syntax/parser';
import { orRefusal, Refusal, UninitializedValue } from '../refusal';
import type { Numeric } from '../values/value';
import { textIn } from '../values/value-text';
import type { Halt } from '../places/motion';

export interface BreakpointRequest {
  readonly id: number;
  readonly condition?: string;
  readonly hitCondition?: string;
  readonly logMessage?: string;
}

export type Trigger =
  | { readonly kind: 'statements'; readonly matches: (statement: Statement, inKernel: boolean) => boolean }
  /** The first statement of each launch of these kernels. */
  | { readonly kind: 'kernels'; readonly kernels: readonly Kernel[] }
  | DataTrigger;

export type DataTrigger = { readonly kind: 'data'; readonly reads: boolean; readonly writes: boolean } & WatchedBytes;

export interface WatchedBytes {
  readonly name: string;
  readonly address: number;
  readonly size: number;
  /** The id of their allocation. Absent for plain host memory. */
  readonly allocation?: number;
  /** Each launch has new local memory, in which the bytes are found again through the accessor that it captures. */
  readonly local?: { readonly kernel: number; readonly accessor: string; readonly offset: number };
}

export function isTriggeredBy(trigger: DataTrigger, access: ByteRange, write: boolean): boolean {
  return (write ? trigger.writes : trigger.reads) && overlap(trigger, access);
}

const HIT_TESTS: Readonly<Record<string, (hits: number, number: number) => boolean>> = {
  '==': (hits, number) => hits === number,
  '>=': (hits, number) => hits >= number,
  '>': (hits, number) => hits > number,
  '<=': (hits, number) => hits <= number,
  '<': (hits, number) => hits < number,
  '%': (hits, number) => hits % number === 0,
};

function compileHitCondition(text: string): (hits: number) => boolean {
  const parts = /^(==|=|>=|>|<=|<|%)?\s*(\d+)$/.exec(text.trim());
  if (!parts) throw new Refusal('A hit count is a number, or one of ==, >=, >, <=, < and % and then a number.');
  const test = HIT_TESTS[parts[1]] ?? HIT_TESTS['=='];
  return (hits) => test(hits, Number(parts[2]));
}

/** Each `{expression}` in the message is replaced by its value. The expression may hold braced lists. */
function compileMessage(message: string): Evaluator<string> {
  const parts = message.split(/\{((?:[^{}]|\{[^{}]*\})+)\}/).map((part, index): Evaluator<string> => {
    if (index % 2 === 0) return () => part;
    parseExpression(part);
    const evaluate = compileExpression(part);
    return (context) => {
      const text = orRefusal(() => textIn(context, evaluate(context)));
      return text instanceof Refusal ? `<${text.message}>` : text;
    };
  });
  return (context) => parts.map((part) => part(context)).join('');
}

export class Breakpoint {
  /** How often its condition was met: by a work-group in a kernel, and by each arrival on the host. */
  hits = 0;
  /** The user has been told that its condition counts as false while it needs an uninitialized value. */
  warned = false;
  readonly condition?: Evaluator<Numeric>;
  readonly message?: Evaluator<string>;
  /** Why the condition could not be evaluated. The program then stops, so that the user hears of it. */
  private failure?: string;
  private readonly hitTest?: (hits: number) => boolean;

  /** Refuses a condition or a message that does not parse. */
  constructor(
    readonly request: BreakpointRequest,
    readonly reason: Halt['reason'],
    readonly trigger: Trigger,
  ) {
    const { condition, hitCondition, logMessage } = request;
    if (condition?.trim()) {
      parseExpression(condition);
      this.condition = compileNumber(condition, 'condition');
    }
    if (hitCondition?.trim()) this.hitTest = compileHitCondition(hitCondition);
    if (logMessage) this.message = compileMessage(logMessage);
  }

  isMet(context: Context, warn: (text: string) => void): boolean {
    const met = orRefusal(() => !this.condition || Boolean(this.condition(context)));
    if (!(met instanceof Refusal)) return met;
    const { condition } = this.request;
    if (!(met instanceof UninitializedValue)) {
      this.failure ??= `The condition ${condition} failed: ${met.message}`;
      return true;
    }
    if (!this.warned) warn(`The condition ${condition} counts as false while ${met.message}`);
    this.warned = true;
    return false;
  }

  /** Counts a hit, and says whether it is one to act on. */
  hit(): boolean {
    this.hits++;
    return this.failure !== undefined || (this.hitTest?.(this.hits) ?? true);
  }

  /** A logpoint stops only to tell of a condition that failed. */
  get stops(): boolean {
    return !this.message || this.failure !== undefined;
  }

  static halt(breakpoints: readonly Breakpoint[], item?: number, remark?: string): Halt {
    const failure = breakpoints.find((each) => each.failure)?.failure;
    for (const breakpoint of breakpoints) breakpoint.failure = undefined;
    const ids = breakpoints.map(({ request }) => request.id);
    return { reason: breakpoints[0].reason, item, remark: failure ?? remark, breakpoints: ids };
  }
}
