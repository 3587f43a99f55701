// Structured code, between the kernel's control-flow graph and the text of a shader.
import type { Instruction, Value, ValueType } from '../../kernel/ir';

export type Statement =
  /** Performs an instruction, and names its result if it has one. */
  | { readonly kind: 'instruction'; readonly instruction: Instruction }
  /** `target` is a phi, which WGSL holds in a `var`. */
  | { readonly kind: 'assign'; readonly target: Value; readonly value: Value }
  | If
  | { readonly kind: 'loop'; readonly body: Statement[] }
  | { readonly kind: 'break' | 'return' };

export interface If {
  readonly kind: 'if';
  readonly condition: Value;
  readonly negated: boolean;
  readonly then: Statement[];
  readonly else: Statement[];
}

/** A variable that the source does not have, such as a flag that stands in for a jump. */
export function newVariable(type: ValueType, name: string): Value {
  return { kind: 'phi', type, operands: [], name };
}

export function innerLists(statement: Statement): Statement[][] {
  if (statement.kind === 'if') return [statement.then, statement.else];
  return statement.kind === 'loop' ? [statement.body] : [];
}

/** Whether the statement, or one inside it, passes the test. */
export function contains(statement: Statement, test: (inner: Statement) => boolean): boolean {
  return test(statement) || innerLists(statement).some((list) => list.some((inner) => contains(inner, test)));
}

export function isBarrier(statement: Statement): boolean {
  return statement.kind === 'instruction' && statement.instruction.kind === 'barrier';
}

/** The values that a statement itself reads. */
export function operandsOf(statement: Statement): readonly Value[] {
  if (statement.kind === 'instruction') return statement.instruction.operands;
  if (statement.kind === 'assign') return [statement.value];
  return statement.kind === 'if' ? [statement.condition] : [];
}

/** The value that a statement gives a name to, or changes. */
export function resultOf(statement: Statement): Value | undefined {
  if (statement.kind === 'assign') return statement.target;
  return statement.kind === 'instruction' && statement.instruction.type !== 'void' ? statement.instruction : undefined;
}

/** The named values and leaves that the expression for `value` mentions. */
export function mentions(value: Value, inlined: ReadonlySet<Value>): Value[] {
  return inlined.has(value) ? value.operands.flatMap((operand) => mentions(operand, inlined)) : [value];
}
