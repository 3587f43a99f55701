// The kernel IR: one function in SSA form with every call inlined, read by both CPU tiers and the WGSL writer.
import type { Scalar, ValueType } from '../../base/value-type';
import {
  ADDRESS_SPACES,
  ATOMIC_OPERATIONS,
  FENCE_GLOBAL,
  FENCE_LOCAL,
  MEMORY_ORDERS,
  MEMORY_SCOPES,
  QUERIES,
} from '../abi/enums';
import { POINTER_SIZE } from '../llvm/data-layout';
import type { LlvmModule } from '../llvm/module';
import type { SourceType } from '../llvm/source-type';
import type { SourceLocation } from '../../base/source-location';
import type { Statement } from '../llvm/stack-frame';
import type { Operator } from './operators';
import type { ValueCheck } from './value-checks';

export type { Scalar, ValueType };

export const SIZE_OF: Readonly<Record<ValueType, number>> = {
  i1: 1,
  i8: 1,
  i16: 2,
  i32: 4,
  i64: 8,
  f32: 4,
  f64: 8,
  ptr: POINTER_SIZE,
};

/** One inlined call of a function of the user's. */
export interface InlinedCall {
  readonly name: string;
  readonly caller?: Position;
  readonly module: LlvmModule;
  /** Filled in only in the debuggable form. */
  readonly variables: DeclaredVariable[];
}

export interface DeclaredVariable {
  readonly name: string;
  readonly type: SourceType;
  readonly parameter: boolean;
  /** The id of its lexical scope, and the line from which it is in scope. */
  readonly scope: number;
  readonly line: number;
  /** It lies `offset` bytes into `storage`, or that far from the pointer at its start if `indirect`. */
  readonly storage: Variable;
  readonly offset: number;
  readonly indirect: boolean;
}

/** The line of the user's code that an instruction serves. Library code takes the position of its caller. */
export interface Position extends SourceLocation {
  readonly call: InlinedCall;
  /** The ids of the lexical scopes around it. */
  readonly scopes: readonly number[];
}

/** Memory that the kernel itself declares. */
export interface Variable {
  /** `local` variables are shared by the work-group. */
  readonly space: 'private' | 'local' | 'constant';
  readonly size: number;
  readonly alignment: number;
  /** The group algorithms' scratch memory: it has `size` bytes for each work-item of the group. */
  readonly perWorkItem?: boolean;
  readonly name?: string;
  readonly type?: SourceType;
  readonly declaredAt?: SourceLocation;
  /** The block of the user's code that it exists in. At the positions in `tidying`, that block is being left. */
  readonly life?: { readonly call: InlinedCall; readonly scope: number; readonly tidying: ReadonlySet<Position> };
  /** It is an item or a group of the running work-item's, which the debugger must not look for in memory. */
  hasOwnIds?: boolean;
  /** A constant's bytes, and the places among them that hold the address of another constant. */
  readonly data?: Uint8Array;
  readonly pointers?: readonly { readonly at: number; readonly target: Variable; readonly offset: number }[];
}

export { ADDRESS_SPACES, ATOMIC_OPERATIONS, FENCE_GLOBAL, FENCE_LOCAL, MEMORY_ORDERS, MEMORY_SCOPES, QUERIES };
export type Query = (typeof QUERIES)[number];
export type AtomicOperation = (typeof ATOMIC_OPERATIONS)[number];
export type AddressSpace = (typeof ADDRESS_SPACES)[number];

/** Work that only the CPU device can do. Each is named for its function in `sycl/detail/intrinsics.hpp`. */
export type Service =
  | 'printf'
  | 'assert_fail'
  | 'abort'
  | 'non_uniform'
  | 'stream_text'
  | 'stream_char'
  | 'stream_signed'
  | 'stream_unsigned'
  | 'stream_float'
  | 'stream_pointer'
  | 'stream_manipulate';

interface Node<Kind extends string> {
  readonly kind: Kind;
  readonly type: ValueType | 'void';
  operands: Value[];
  readonly position?: Position;
  /** The source variable that held this value, if one did. */
  name?: string;
}

/** Values that belong to no block, and stay the same for as long as a work-item runs. */
export type Leaf =
  | (Node<'constant'> & { readonly value: Scalar })
  /** What a variable holds before anything writes it, or what the shuffle at `unspecifiedAt` gives for a missing source. */
  | (Node<'undefined'> & { readonly variable?: Variable; readonly offset?: number; readonly unspecifiedAt?: Position })
  /** The scalar at `offset` in the kernel's closure. */
  | (Node<'argument'> & { readonly offset: number })
  /** The address of the closure, which is read-only. It remains only where a capture is indexed at run time. */
  | Node<'closure'>
  | (Node<'address'> & { readonly variable: Variable })
  | (Node<'query'> & { readonly query: Query; readonly dimension: number });

/** Each comment lists the operands. */
export type Instruction =
  /** One for each of the block's predecessors, in their order. Phis come first in a block. */
  | Node<'phi'>
  /** Those of the operator. */
  | (Node<'compute'> & {
      readonly operator: Operator;
      /** Marks the mask of a store to a bit-field, whose neighbours may be unset. */
      keepsOtherBits?: boolean;
    })
  /** condition, if true, if false */
  | Node<'select'>
  /** pointer, bytes. The bytes are signed: an `i32` if they are a constant that fits or the kernel is narrowed, else an `i64`. */
  | Node<'offset'>
  /** pointer, index, extent. The result is the pointer; the index is there to be checked. Checked forms only. */
  | (Node<'subscript'> & { readonly dimension: number; readonly of: 'accessor' | 'array' })
  /** pointer. The result is the index in `ADDRESS_SPACES` of `global`, `local` or `private`. */
  | Node<'space'>
  /** pointer */
  | (Node<'load'> & { readonly alignment: number })
  /** pointer, value */
  | (Node<'store'> & { readonly alignment: number })
  /** target, source, bytes as an `i32`. The ranges may overlap. */
  | (Node<'copy'> & { readonly alignment: number })
  /** target, byte, bytes. In the checked forms, an `undefined` byte marks where a variable's life begins. */
  | (Node<'fill'> & { readonly alignment: number })
  /** pointer, value, expected, order, scope. The result is the old value; `compare-exchange` compares bits. */
  | (Node<'atomic'> & {
      readonly operation: AtomicOperation;
      readonly asserted?: AddressSpace;
    })
  /** order, scope */
  | Node<'fence'>
  /** fence bits */
  | (Node<'barrier'> & { readonly scope: 'work-group' | 'sub-group' })
  /** Those of the C function. */
  | (Node<'service'> & { readonly service: Service })
  /** Those that `ValueCheck` lists. Checked forms only. */
  | (Node<'check'> & { readonly check: ValueCheck })
  /** None. Debuggable form only. */
  | (Node<'statement'> & { readonly statement: Statement });

export type Value = Leaf | Instruction;
export type Compute = Instruction & { readonly kind: 'compute' };

export function typeOf(value: Value): ValueType {
  if (value.type === 'void') throw new Error(`A ${value.kind} instruction has no value.`);
  return value.type;
}

export type Terminator =
  /** `returns` says that it is a `return` statement of the user's. */
  | (Node<'jump'> & { readonly returns?: boolean })
  /** condition. The first successor is taken when it is true. `written` says that it is in the user's own code. */
  | (Node<'branch'> & { readonly written?: boolean })
  | Node<'return'>
  /** Undefined behaviour. `ends` says that it is the end of a function that should have returned a value. */
  | (Node<'unreachable'> & { readonly ends?: boolean });

export interface Block {
  instructions: Instruction[];
  terminator: Terminator;
  successors: Block[];
  predecessors: Block[];
}

/**
 * Blocks are in reverse post-order, and the first is the entry. The graph is reducible, and a branch's two
 * successors differ.
 */
export interface KernelFunction {
  blocks: Block[];
}

/**
 * - `optimised` has only what the results need.
 * - `checked` keeps every access, subscript and check of the source, so that no bug is optimised away.
 * - `debuggable` also keeps the user's variables in memory, and marks statements.
 */
export type KernelForm = 'optimised' | 'checked' | 'debuggable';
