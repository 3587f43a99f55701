// For what only the contents of memory can settle, such as the nodes of a `std::map` or the type in a variant.
import { Refusal } from '../refusal';
import type { DebugMemory, NumberValue, Value } from '../values/value';
import type { Environment, Node, Term } from './tree';

/** This part of an expression cannot be resolved ahead. */
export class NeedsPresent extends Refusal {}

export function valueNow({ present }: Environment, term: Term): [Value, DebugMemory] {
  if (!present) throw new NeedsPresent();
  return [present.valueOf(term), present.memory];
}

export function numberNow(environment: Environment, node: Node): number {
  return Number((node.op === 'constant' ? node : (valueNow(environment, node)[0] as NumberValue)).number);
}
