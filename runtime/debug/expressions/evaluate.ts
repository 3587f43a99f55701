// Computes a resolved expression on the program's memory.
import { QUERY_ANSWERS } from '../places/work-item-ids';
import { Refusal, UninitializedValue } from '../refusal';
import { SIZE } from '../values/builtin-types';
import { type Numeric, type Value, checkAddress, convert, numberValue, readNumber } from '../values/value';
import type { Context } from './names/context';
import { MATH, OPERATORS } from './operations';
import { ADDRESS, type Environment, type Node, type Term, node, termOf } from './tree';

type Of<Op> = Node & { op: Op };

/** A name stands for another kind of thing than where the tree was resolved. */
export class Stale extends Error {}

/** For a tree that is evaluated at once, in this context alone. */
export function presentEnvironment(context: Context): Environment {
  return {
    declarations: context.declarations,
    dimensions: context.workItem?.localId.length,
    present: { memory: context.memory, valueOf: (term) => valueOf(term, context) },
    variable(name) {
      const found = context.lookUp(name);
      return found && termOf(found);
    },
  };
}

/** For a tree that serves every context with the same declarations. It looks a name up only when it comes to it. */
export function lastingEnvironment(context: Context): Environment {
  return {
    declarations: context.declarations,
    dimensions: context.workItem?.localId.length,
    variable(name) {
      const found = context.lookUp(name);
      const variable = (type: Node['type'], element?: number): Node =>
        node(type, { op: 'variable', name, found, element });
      if (found?.kind === 'number') return variable(found.type);
      if (found?.kind === 'stored') return { ...found, address: variable(ADDRESS) };
      if (found?.kind === 'list')
        return { ...found, elements: found.elements.map(({ type }, at) => variable(type, at)) };
      return found && termOf(found);
    },
  };
}

export function valueOf(term: Term, context: Context): Value {
  const number = (each: Node): number => Number(evaluate(each, context));
  switch (term.kind) {
    case 'number':
      return numberValue(term.type, evaluate(term, context));
    case 'stored':
      return { ...term, address: number(term.address) };
    case 'list':
      return { ...term, elements: term.elements.map((each) => valueOf(each, context)) };
    case 'rows': {
      const { type, element, address, shape, strides } = term;
      const sequence = { element, address: number(address), shape: shape.map(number), strides: strides.map(number) };
      return { kind: 'rows', type, sequence };
    }
    default:
      return term;
  }
}

export function evaluate(tree: Node, context: Context): Numeric {
  switch (tree.op) {
    case 'constant':
      return tree.number;
    case 'variable':
      return variable(tree, context);
    case 'query':
      return BigInt(QUERY_ANSWERS[tree.query](context.workItem!, tree.dimension));
    case 'load':
      return load(tree, context);
    case 'offset':
      return convert(OPERATORS['+'](evaluate(tree.address, context), evaluate(tree.bytes, context)), SIZE);
    case 'element':
      return element(tree, context);
    case 'below': {
      const [value, limit] = [evaluate(tree.value, context), evaluate(tree.limit, context)];
      if (value < 0 || value >= limit) throw new Refusal(tree.complaint(value, Number(limit)));
      return value;
    }
    case 'convert':
      return convert(evaluate(tree.operand, context), tree.type);
    case 'binary':
      return convert(OPERATORS[tree.operator](evaluate(tree.left, context), evaluate(tree.right, context)), tree.type);
    case 'logical': {
      const left = evaluate(tree.left, context);
      return Boolean(left) === (tree.operator === '||') ? left : evaluate(tree.right, context);
    }
    case 'math': {
      const [first, second] = tree.operands.map((each) => Number(evaluate(each, context)));
      return convert(MATH[tree.name](first, second), tree.type);
    }
    case 'choose':
      return evaluate(evaluate(tree.test, context) ? tree.then : tree.otherwise, context);
    case 'part':
      return evaluate(tree.ahead instanceof Refusal ? tree.resolve(presentEnvironment(context)) : tree.ahead, context);
  }
}

function variable({ name, found, element }: Of<'variable'>, context: Context): Numeric {
  const whole = context.lookUp(name);
  if (!whole || whole.kind !== found?.kind || whole.type !== found.type) throw new Stale();
  const value = whole.kind === 'list' ? whole.elements[element!] : whole;
  return value.kind === 'stored' ? BigInt(value.address) : (value as Value & { kind: 'number' }).number;
}

function load({ type, address, bits, text }: Of<'load'>, context: Context): Numeric {
  const at = Number(evaluate(address, context));
  try {
    return readNumber(context.memory, { kind: 'stored', type, address: at, bits });
  } catch (error) {
    throw error instanceof UninitializedValue ? new UninitializedValue(`${text} is uninitialized.`) : error;
  }
}

function element({ pointer, index, size, text }: Of<'element'>, context: Context): Numeric {
  const { memory } = context;
  const [start, at] = [Number(evaluate(pointer, context)), Number(evaluate(index, context))];
  if (start === 0) throw new Refusal(`${text} is null.`);
  const [address, allocation] = [start + at * size, memory.allocationAt(start)];
  if (allocation?.freed) throw new Refusal(`${text} points to freed memory.`);
  const offset = address - (allocation?.address ?? 0);
  if (allocation?.stride === 0 && (offset < 0 || offset + size > allocation.size)) {
    throw new Refusal(`${text}[${at}] is outside its allocation of ${Math.floor(allocation.size / size)} elements.`);
  }
  checkAddress(memory, address, size);
  return BigInt(address);
}
