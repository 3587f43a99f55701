import type { SourceType } from '../llvm/source-type';
import type { LlvmType } from '../llvm/types';
import type { SourceLocation } from '../../base/source-location';
import type { Statement } from '../llvm/stack-frame';
import type { KernelForm, KernelFunction, Variable } from './ir';
import type { Leaves } from './leaves';

export interface LoweredKernel extends KernelFunction {
  readonly form: KernelForm;
  readonly leaves: Leaves;
  readonly layouts: ReadonlyMap<Variable, LlvmType>;
  /** Pointers have only their low 32 bits, and are never loaded, stored or compared. Otherwise they have 64. */
  narrowed?: boolean;
  /** Accesses take an `i32` index in place of each pointer, as they do on the way to WGSL. */
  indexed?: boolean;
  readonly afterPass?: PassObserver;
}

/** Lets a test see a kernel, and its copies, between passes. */
export type PassObserver = (pass: string, kernel: LoweredKernel) => void;

export function runPass<Rest extends unknown[], Result>(
  pass: (kernel: LoweredKernel, ...rest: Rest) => Result,
  kernel: LoweredKernel,
  ...rest: Rest
): Result {
  const result = pass(kernel, ...rest);
  kernel.afterPass?.(pass.name, kernel);
  return result;
}

/** A kernel of the program, found before it runs. */
export interface Kernel {
  /** What `__scope_kernel_id` returns for it. */
  readonly id: number;
  /** Its SYCL name, its function object's type, or `main.cpp:12` for an unnamed lambda. */
  readonly name: string;
  /** Where its body starts. Absent for a kernel of our headers', which the user never sees. */
  readonly location?: SourceLocation;
  /** The user's lambda or function object, and where it lies in the closure. */
  readonly functionObject?: { readonly type: SourceType; readonly offset: number };
  readonly closureType: SourceType;
  readonly requiredWorkGroupSize?: readonly number[];
  readonly requiredSubGroupSize?: number;
  /** Where it first calls each function, by the function's symbol. */
  readonly calls: ReadonlyMap<string, SourceLocation | undefined>;
  /** Every statement that it can reach. */
  statements(): readonly Statement[];
  /** The result is shared: copy it before changing it. */
  lower(form: KernelForm): LoweredKernel;
}
