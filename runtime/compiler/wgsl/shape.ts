// What a shader is specialised on. Launches of one kernel that have equal shapes share a pipeline.
import type { Query, ValueType } from '../kernel/ir';
import type { Interval } from '../kernel/passes/intervals';
import type { AdapterLimits } from '../../platform/gpu/protocol';

/**
 * `global` is one allocation in a binding of its own. The `heap` is many, laid out as in the program's memory.
 * A listing does not know the size of a local accessor.
 */
export type Memory = { readonly kind: 'global' | 'heap' } | { readonly kind: 'local'; readonly size?: number };

export interface PointerShape {
  /** An index into `memories`. */
  readonly memory: number;
  /** How far into that memory it points. */
  readonly start: 'zero' | 'whole-words' | 'bytes';
}

export interface LaunchShape {
  readonly localRange: readonly number[];
  /** For each dimension, whether the last group reaches beyond the global range. */
  readonly padded: readonly boolean[];
  readonly hasOffset: boolean;
  /** There are more groups than one dispatch can have. */
  readonly chunked: boolean;
  readonly subGroupSize: number;
  readonly closureSize: number;
  readonly memories: readonly Memory[];
  /** By their offsets in the closure. Any other pointer is null. */
  readonly pointers: Readonly<Record<number, PointerShape>>;
  /** The `size_t`s of the closure that are compiled in, by their offsets. */
  readonly constants: Readonly<Record<number, number>>;
  /** Where its integers lie, by their types and offsets as `argumentKey` writes them. Any other may have any value. */
  readonly bounds: Readonly<Record<string, Interval | undefined>>;
  /** For each dimension, where the ids and ranges lie. */
  readonly idBounds: readonly (Interval | undefined)[];
  /** Arithmetic must not flush subnormal floats to zero. */
  readonly subnormals: boolean;
}

export interface Target {
  readonly limits: AdapterLimits;
  /** A CPU runs the shader. Its `fma` rounds twice, and its barriers cost far more than a GPU's. */
  readonly software: boolean;
  /** The shader is only to be read, so its loops are not unrolled, nor its arithmetic hidden from the driver. */
  readonly listing: boolean;
}

/** Something in the shader's uniform buffer. */
export type Parameter =
  | { readonly kind: 'argument'; readonly offset: number; readonly type: ValueType }
  | { readonly kind: 'query'; readonly query: Query; readonly dimension: number }
  /** How many units of `unit` bytes into its memory the pointer at `offset` points. */
  | { readonly kind: 'start'; readonly offset: number; readonly memory: number; readonly unit: number }
  | { readonly kind: 'address' | 'size'; readonly memory: number }
  | { readonly kind: 'first-group' | 'closure' | 'zero' };

export type Binding =
  | { readonly memory: number; readonly written: boolean; readonly readsFloats: boolean }
  /** A constant of the program that is too large to write out in the shader. */
  | { readonly data: Uint8Array };

export interface Shader {
  readonly code: string;
  readonly bindings: readonly Binding[];
  readonly parameters: readonly { readonly parameter: Parameter; readonly at: number }[];
  readonly parameterBytes: number;
  /** Its results may rightly depend on the order in which work-items run. */
  readonly usesAtomics: boolean;
}

/** Few enough that most launches of a kernel share a shape: shift counts, and factors of which three, two or one fit. */
const BOUNDS = [31, 2 ** 10, 2 ** 15, 2 ** 20, 2 ** 30, 2 ** 32 - 1];

/** The interval by which a shape describes this value, if it is small enough for one. */
export function boundOf(value: number): Interval | undefined {
  const bound = BOUNDS.find((each) => each >= Math.abs(value));
  return bound === undefined ? undefined : [value < 0 ? -bound : 0, bound];
}

export function argumentKey({ type, offset }: { type: string; offset: number }): string {
  return `${type} ${offset}`;
}

/** SYCL's last dimension varies fastest, as WebGPU's first does. */
export function toXyz(range: readonly number[], absent = 1): [number, number, number] {
  const [x = absent, y = absent, z = absent] = [...range].reverse();
  return [x, y, z];
}
