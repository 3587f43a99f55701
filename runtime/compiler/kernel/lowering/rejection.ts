import { withoutTemplateArguments } from '../../llvm/debug-types';
import type { LlvmType } from '../../llvm/types';
import type { Position, ValueType } from '../ir';
import type { Outline } from './outline';

/** Why a kernel cannot be compiled. */
export class KernelRejection extends Error {
  position?: Position;
  /** The library function that the user's line calls, where the fault lies inside it. */
  libraryCall?: string;
  private reachedUser = false;

  constructor(
    readonly code: 'kernel-restriction' | 'unsupported',
    message: string,
    public hint?: string,
  ) {
    super(message);
  }

  /** Called for each inlined function on the way out, innermost first. */
  passThrough({ name, location }: Outline, position?: Position): void {
    this.position ??= position;
    this.reachedUser ||= location !== undefined;
    if (!this.reachedUser && position) this.libraryCall = withoutTemplateArguments(name);
    if (this.libraryCall !== 'std::sort' && this.libraryCall !== 'std::stable_sort') return;
    // What is met first is some inner part of the library, which tells the user nothing.
    this.message = 'a kernel cannot use recursion';
    this.hint = '`std::make_heap` followed by `std::sort_heap` sorts without it, though not stably.';
  }
}

export function restriction(message: string, hint: string): KernelRejection {
  return new KernelRejection('kernel-restriction', message, hint);
}

export function unsupported(what: string): KernelRejection {
  return new KernelRejection('unsupported', `SYCL Scope does not support ${what} in a kernel`);
}

const THROWS = /^(__cxa_(allocate_exception|throw|rethrow|bad_)|_ZNSt3__\d+__throw_|_ZSt\d+__throw_)/;
const ALLOCATES = /^(_Z(nw|na|dl|da)|(malloc|calloc|realloc|aligned_alloc|free)$)/;

/** Explains a call to a function that has no code for a device. */
export function refuseCall(symbol: string, sourceName = symbol): KernelRejection {
  if (THROWS.test(symbol)) {
    return restriction(
      'a kernel cannot throw an exception',
      'Write an error flag to memory and test it on the host. Checked library calls such as `at` throw too.',
    );
  }
  if (ALLOCATES.test(symbol)) {
    return restriction(
      'a kernel cannot allocate or free memory',
      'Use an array of fixed size, a local accessor, or memory that the host allocated. Containers such as `std::vector` allocate.',
    );
  }
  if (symbol === '__dynamic_cast')
    return restriction('a kernel cannot use `dynamic_cast`', 'Store a tag in the object, and branch on that.');
  if (symbol.startsWith('__cxa_guard')) return refuseGlobal('a static variable');
  if (symbol.startsWith('__scope_')) {
    return restriction(
      'a kernel cannot call the SYCL runtime',
      'Queues, buffers, devices and USM allocation belong to host code. Capture an accessor or a pointer instead.',
    );
  }
  return restriction(
    `a kernel cannot call \`${sourceName}\`, which has no code for a device`,
    'Call it on the host and pass the result in. If the function is your own, add the source file that defines it.',
  );
}

export function refuseGlobal(description: string): KernelRejection {
  return restriction(
    `a kernel cannot use ${description}: only constants with a constant initialiser reach a device`,
    'Make it `constexpr`, or copy it to a local variable that the kernel captures.',
  );
}

export function valueType(type: LlvmType): ValueType {
  if (type.kind === 'pointer') return 'ptr';
  if (type.kind === 'integer' && [1, 8, 16, 32, 64].includes(type.bits)) return `i${type.bits}` as ValueType;
  if (type.kind === 'float' && (type.bits === 32 || type.bits === 64)) return `f${type.bits}`;
  if (type.kind === 'float' && type.bits > 64)
    throw restriction('a kernel cannot use `long double`', 'Use `double` or `float`.');
  if (type.kind === 'integer' || type.kind === 'float') throw unsupported(`a ${type.bits}-bit ${type.kind}`);
  throw unsupported(type.kind === 'vector' ? "the compiler's own vector types" : 'a pointer to a member function');
}
