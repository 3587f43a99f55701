// WGSL accepts a barrier only where its own analysis proves control flow uniform. This one never proves more.
import type { Value } from '../../kernel/ir';
import { contains, isBarrier, operandsOf, resultOf, type Statement } from '../syntax/statement';

function returns(statement: Statement): boolean {
  return contains(statement, (inner) => inner.kind === 'return');
}

/** Whether control can leave the statement other than at its end. */
function escapes(statement: Statement): boolean {
  if (statement.kind === 'if') return statement.then.some(escapes) || statement.else.some(escapes);
  return statement.kind === 'break' || returns(statement);
}

/** `varies` says whether a value may differ among work-items even where its operands do not. */
export function barriersAreUniform(
  body: Statement[],
  inlined: ReadonlySet<Value>,
  varies: (value: Value) => boolean,
): boolean {
  const varying = new Set<Value | Statement>();
  let proven = true;

  function isVarying(value: Value): boolean {
    return varying.has(value) || varies(value) || (inlined.has(value) && value.operands.some(isVarying));
  }

  /** Takes and returns whether control flow may have diverged. */
  function visit(list: Statement[], diverged: boolean): boolean {
    for (const statement of list) {
      const inside = diverged || varying.has(statement) || operandsOf(statement).some(isVarying);
      if (statement.kind === 'if') {
        const ends = [visit(statement.then, inside), visit(statement.else, inside)];
        if (ends.includes(true) && escapes(statement)) diverged = true;
      } else if (statement.kind === 'loop') {
        if (!visit(statement.body, inside)) continue;
        varying.add(statement);
        diverged ||= returns(statement);
      } else if (isBarrier(statement)) {
        proven &&= !diverged;
      } else {
        const result = resultOf(statement);
        if (result && inside) varying.add(result);
      }
    }
    return diverged;
  }

  for (let known = -1; proven && known !== varying.size;) {
    known = varying.size;
    visit(body, false);
  }
  return proven;
}
