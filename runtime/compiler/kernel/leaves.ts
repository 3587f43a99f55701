import {
  ADDRESS_SPACES,
  type KernelFunction,
  type Leaf,
  type Query,
  type Scalar,
  type Value,
  type ValueType,
  type Variable,
} from './ir';

/** Makes each leaf of a kernel once, so that equal leaves are identical. */
export class Leaves {
  readonly closure: Leaf = { kind: 'closure', type: 'ptr', operands: [] };
  private readonly known = new Map<string | Variable, Leaf>();

  constructor(
    readonly closureSize: number,
    /** Whether the kernel is in one of the checked forms. */
    readonly checked: boolean,
  ) {}

  constant(type: ValueType, value: Scalar): Leaf {
    const exact = type === 'i64' ? BigInt(value) : value;
    const key = `${type} ${Object.is(value, -0) ? '-0' : value}`;
    return this.known.get(key) ?? this.keep(key, { kind: 'constant', type, operands: [], value: exact });
  }

  i32(value: number): Leaf {
    return this.constant('i32', value | 0);
  }

  undefined(type: ValueType, variable?: Variable, offset?: number): Leaf {
    return { kind: 'undefined', type, operands: [], variable, offset };
  }

  argument(type: ValueType, offset: number): Leaf {
    const key = `argument ${type} ${offset}`;
    return this.known.get(key) ?? this.keep(key, { kind: 'argument', type, operands: [], offset });
  }

  address(variable: Variable): Leaf {
    return this.known.get(variable) ?? this.keep(variable, { kind: 'address', type: 'ptr', operands: [], variable });
  }

  query(query: Query, dimension = 0): Leaf {
    const key = `${query} ${dimension}`;
    return this.known.get(key) ?? this.keep(key, { kind: 'query', type: 'i32', operands: [], query, dimension });
  }

  private keep(key: string | Variable, leaf: Leaf): Leaf {
    this.known.set(key, leaf);
    return leaf;
  }
}

const LEAF_KINDS = new Set(['constant', 'undefined', 'argument', 'closure', 'address', 'query']);

export function isLeaf(value: Value): value is Leaf {
  return LEAF_KINDS.has(value.kind);
}

export function leavesOf({ blocks }: KernelFunction): Leaf[] {
  const users = blocks.flatMap((block) => [...block.instructions, block.terminator]);
  return [...new Set(users.flatMap(({ operands }) => operands.filter(isLeaf)))];
}

/** The value of a constant, unless that is an `i64` that no `i32` could hold. */
export function numberOf(value: Value): number | undefined {
  if (value.kind !== 'constant') return undefined;
  const number = Number(value.value);
  return value.type !== 'i64' || number === (number | 0) ? number : undefined;
}

/** Splits a pointer into a base and a constant number of bytes. */
export function constantOffset(pointer: Value): { base: Value; offset: number } {
  const offset = pointer.kind === 'offset' ? numberOf(pointer.operands[1]) : undefined;
  return offset === undefined ? { base: pointer, offset: 0 } : { base: pointer.operands[0], offset };
}

/** The pointer that this one was computed from, through any offsets and subscripts. */
export function rootOf(pointer: Value): Value {
  while (pointer.kind === 'offset' || pointer.kind === 'subscript') pointer = pointer.operands[0];
  return pointer;
}

/** Every pointer that this one may have been computed from, through phis and selects too. */
export function rootsOf(pointer: Value): Value[] {
  const seen = new Set([rootOf(pointer)]);
  for (const root of seen) {
    const choices = root.kind === 'phi' ? root.operands : root.kind === 'select' ? root.operands.slice(1) : [];
    for (const choice of choices) seen.add(rootOf(choice));
  }
  return [...seen].filter(({ kind }) => kind !== 'phi' && kind !== 'select');
}

/** The variable that a pointer certainly points into. */
export function variableOf(pointer: Value): Variable | undefined {
  const root = rootOf(pointer);
  return root.kind === 'address' ? root.variable : undefined;
}

/** The result of a `space` instruction for this kind of variable or allocation. Constants lie in global memory. */
export function spaceNumber(kind: string | undefined): number {
  return ADDRESS_SPACES.indexOf(kind === 'local' || kind === 'private' ? kind : 'global');
}
