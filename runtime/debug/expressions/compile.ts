// From an expression's source to a function of where it is evaluated.
import { Refusal } from '../refusal';
import type { Numeric, Value } from '../values/value';
import { Stale, evaluate, lastingEnvironment, presentEnvironment, valueOf } from './evaluate';
import type { Context } from './names/context';
import type { Declarations } from './names/declarations';
import { Resolver } from './resolve';
import type { Macros } from './syntax/macros';
import { parseExpression } from './syntax/parser';
import type { Expression } from './syntax/syntax';
import type { Node } from './tree';

export type Evaluator<Result = Value> = (context: Context) => Result;

/** A macro may mean one thing here and another there, so the source is parsed for each table that it meets. */
function parser(source: string, mayAssign = false): Evaluator<Expression> {
  const parsed = new Map<Macros | undefined, Expression>();
  return ({ declarations }) => {
    const macros = declarations?.macros;
    if (!parsed.has(macros)) parsed.set(macros, parseExpression(source, macros, mayAssign));
    return parsed.get(macros)!;
  };
}

/** Only the console may assign: a watch or a condition that did would change the program at every stop. */
export function compileExpression(source: string, mayAssign = false): Evaluator {
  const parse = parser(source, mayAssign);
  return (context) => valueOf(new Resolver(presentEnvironment(context)).term(parse(context)), context);
}

/** Resolves once for each place in the source, so that it can be evaluated for a million work-items. */
export function compileNumber(source: string, as: 'number' | 'condition'): Evaluator<Numeric> {
  const parse = parser(source);
  const trees = new Map<Declarations | undefined, { dimensions?: number; tree?: Node }>();
  const treeFor = (context: Context): Node | undefined => {
    const { declarations, workItem } = context;
    const known = trees.get(declarations);
    if (known && known.dimensions === workItem?.localId.length) return known.tree;
    const environment = lastingEnvironment(context);
    let tree: Node | undefined;
    try {
      tree = new Resolver(environment)[as](parse(context));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
    trees.set(declarations, { dimensions: environment.dimensions, tree });
    return tree;
  };
  return (context) => {
    try {
      const tree = treeFor(context);
      if (tree) return evaluate(tree, context);
    } catch (error) {
      if (!(error instanceof Stale)) throw error;
      trees.delete(context.declarations);
    }
    return evaluate(new Resolver(presentEnvironment(context))[as](parse(context)), context);
  };
}
