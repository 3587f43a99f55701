import type { Value } from '../../kernel/ir';
import { innerLists, mentions, operandsOf, resultOf, type Statement } from '../syntax/statement';

/** Where a value must be declared: in the innermost list around all its mentions, by the first of them. */
export interface Scope {
  readonly list: Statement[];
  readonly first: Statement;
  /** The last statement of `list` that mentions it. */
  readonly last: Statement;
}

interface Step {
  readonly list: Statement[];
  readonly statement: Statement;
}

/** Finds the scope of each value that a statement defines or assigns. */
export function findScopes(body: Statement[], inlined: ReadonlySet<Value>): Map<Value, Scope> {
  const paths = new Map<Value, { first: Step[]; last: Step[] }>();
  const defined = new Set<Value>();

  function mention(value: Value, path: Step[]): void {
    const first = paths.get(value)?.first ?? path;
    let shared = 0;
    while (shared < first.length && first[shared].list === path[shared]?.list) shared++;
    paths.set(value, { first: first.slice(0, shared), last: path });
  }

  function visit(list: Statement[], outer: Step[]): void {
    for (const statement of list) {
      const path = [...outer, { list, statement }];
      for (const operand of operandsOf(statement)) mentions(operand, inlined).forEach((value) => mention(value, path));
      const result = resultOf(statement);
      if (result) {
        defined.add(result);
        mention(result, path);
      }
      for (const inner of innerLists(statement)) visit(inner, path);
    }
  }

  visit(body, []);
  return new Map(
    [...defined].map((value) => {
      const { first, last } = paths.get(value)!;
      const depth = first.length - 1;
      return [value, { list: first[depth].list, first: first[depth].statement, last: last[depth].statement }];
    }),
  );
}
