// Comparing where work-items stand. A position includes the calls that led to it.
import type { InlinedCall, Position } from '../../compiler/kernel/ir';
import type { Statement } from '../../compiler/llvm/stack-frame';
import type { StepKind } from './motion';

/** The position and those of the calls around it, outermost first. */
export function callChain(position: Position | undefined): Position[] {
  const chain: Position[] = [];
  for (let inner = position; inner; inner = inner.call.caller) chain.unshift(inner);
  return chain;
}

export function onSameLine(one: Position | undefined, other: Position | undefined): boolean {
  return one?.call === other?.call && one?.line === other?.line;
}

export function openCalls(position: Position | undefined): InlinedCall[] {
  return callChain(position).map(({ call }) => call);
}

/** Whether a statement ends a step that began at `origin`. */
export function endOfStep(
  how: StepKind,
  origin: Position | undefined,
): (statement: Statement, at: Position) => boolean {
  if (!origin) return () => true;
  const calls = openCalls(how === 'out' ? origin.call.caller : origin);
  return (statement, at) => (how === 'in' || calls.includes(at.call)) && (statement.first || !onSameLine(at, origin));
}
