// Where a variable exists. Calls are inlined, so a position alone tells which blocks and functions it lies in.
import { instructionsOf, pointersOf } from './control-flow';
import type { KernelFunction, Position, Value, Variable } from './ir';
import { rootOf, rootsOf } from './leaves';

export function hasEndedAt({ life }: Variable, position: Position | undefined): boolean {
  if (!life || !position) return false;
  for (let at: Position | undefined = position; at; at = at.call.caller) {
    if (life.tidying.has(at)) return false;
    if (at.call === life.call) return !at.scopes.includes(life.scope);
  }
  return true;
}

/** The variables that a pointer may have been computed from. */
export function variablesBehind(pointer: Value): Variable[] {
  const first = rootOf(pointer);
  if (first.kind === 'address') return [first.variable];
  return rootsOf(first).flatMap((root) => (root.kind === 'address' ? [root.variable] : []));
}

/** The variables that may be used after their end. They must stay in memory, where such a use can be seen. */
export function findDangling(kernel: KernelFunction): Set<Variable> {
  const found = new Set<Variable>();
  for (const access of instructionsOf(kernel)) {
    for (const pointer of pointersOf(access))
      for (const variable of variablesBehind(pointer)) if (hasEndedAt(variable, access.position)) found.add(variable);
  }
  return found;
}

/** The variables that a pointer from memory, or from an integer, may lead to. */
export function findEscaped(kernel: KernelFunction): Set<Variable> {
  const given = instructionsOf(kernel).flatMap((each) =>
    each.kind === 'store'
      ? each.operands[1]
      : each.kind === 'compute' && each.operator === 'ptrtoint'
        ? each.operands
        : [],
  );
  return new Set(given.filter(({ type }) => type === 'ptr').flatMap(variablesBehind));
}
