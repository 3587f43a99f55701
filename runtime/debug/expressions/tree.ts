// An expression once its names, types and conversions are settled. `evaluate.ts` computes such a tree on memory, and
// the scout writes it as kernel IR. Neither knows anything of C++ or SYCL.
import type { Query } from '../../compiler/kernel/ir';
import type { Member, SourceType } from '../../compiler/llvm/source-type';
import type { Refusal } from '../refusal';
import { SIZE, VOID, pointerTo } from '../values/builtin-types';
import type { DebugMemory, Numeric, Value } from '../values/value';
import type { Declarations } from './names/declarations';
import type { MathName } from './operations';
import type { ArithmeticOperator } from './syntax/syntax';

/** A `text` is the part of the source that a refusal should name. */
type Operation =
  | { op: 'constant'; number: Numeric }
  /** A variable's address or, if it has none, its number. Whoever made the node knows where to find that. */
  | { op: 'variable'; name: string; found?: Value; element?: number }
  | { op: 'query'; query: Query; dimension: number }
  | { op: 'load'; address: Node; bits?: Member['bits']; text: string }
  | { op: 'offset'; address: Node; bytes: Node }
  /** The address of `pointer[index]`, which must lie in the pointer's allocation. */
  | { op: 'element'; pointer: Node; index: Node; size: number; text: string }
  /** `value`, which must be one of 0 to `limit - 1`. */
  | { op: 'below'; value: Node; limit: Node; complaint(value: Numeric, limit: number): string }
  | { op: 'convert'; operand: Node }
  /** The operands have one type, which is no pointer. */
  | { op: 'binary'; operator: ArithmeticOperator; left: Node; right: Node }
  | { op: 'logical'; operator: '&&' | '||'; left: Node; right: Node }
  | { op: 'math'; name: MathName; operands: readonly Node[] }
  | { op: 'choose'; test: Node; then: Node; otherwise: Node }
  /** One part of a condition. If it could not be resolved ahead, `resolve` must be asked each time that it is reached. */
  | { op: 'part'; text: string; ahead: Node | Refusal; resolve(environment: Environment): Node };

export type Node = Readonly<{ kind: 'number'; type: SourceType } & Operation>;

export type Stored = Readonly<{ kind: 'stored'; type: SourceType; address: Node; bits?: Member['bits'] }>;

/** Elements of the type `element`, with `strides` in bytes. */
export type Rows = Readonly<{
  kind: 'rows';
  type: SourceType;
  element: SourceType;
  address: Node;
  shape: readonly Node[];
  strides: readonly Node[];
}>;

/** A `Value` whose numbers and addresses are yet to be computed. */
export type Term =
  | Node
  | Stored
  | Rows
  | Readonly<{ kind: 'list'; type: SourceType; elements: readonly Term[] }>
  | Extract<Value, { kind: 'string' | 'handle' }>;

/** Where an expression is resolved. */
export interface Environment {
  readonly declarations?: Declarations;
  /** Those of the launch. Absent in host code. */
  readonly dimensions?: number;
  /** The program as it stands. Absent where the tree is resolved ahead, to be evaluated many times. */
  readonly present?: { readonly memory: DebugMemory; valueOf(term: Term): Value };
  variable(name: string): Term | undefined;
}

export const ADDRESS = pointerTo(VOID);

export function node(type: SourceType, operation: Operation): Node {
  return { kind: 'number', type, ...operation };
}

export function constant(type: SourceType, number: Numeric): Node {
  return { kind: 'number', type, op: 'constant', number };
}

export function sizeNode(size: number): Node {
  return constant(SIZE, BigInt(size));
}

export function offsetBy(address: Node, bytes: Node | number): Node {
  if (bytes === 0) return address;
  return node(address.type, { op: 'offset', address, bytes: typeof bytes === 'number' ? sizeNode(bytes) : bytes });
}

export function termOf(value: Value): Term {
  switch (value.kind) {
    case 'number':
      return constant(value.type, value.number);
    case 'stored':
      return { ...value, address: constant(ADDRESS, BigInt(value.address)) };
    case 'list':
      return { ...value, elements: value.elements.map(termOf) };
    case 'rows': {
      const { element, address, shape, strides } = value.sequence;
      const start = constant(ADDRESS, BigInt(address));
      return { ...value, element, address: start, shape: shape.map(sizeNode), strides: strides.map(sizeNode) };
    }
    default:
      return value;
  }
}
