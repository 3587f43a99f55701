// The structs that C++ and TypeScript share.
import { Struct } from './struct';

/** An accessor, as the runtime reads it. */
export const ACCESS_REQUEST = new Struct('sycl::detail::access_request', {
  buffer: 'size_t',
  flags: 'int',
  elementSize: 'size_t',
  dimensions: 'int',
  extent: 'const size_t *',
  range: 'const size_t *',
  offset: 'const size_t *',
});

/** Each range has `dimensions` entries. A single task has one dimension and a global range of 1. */
export const LAUNCH_REQUEST = new Struct('sycl::detail::launch_request', {
  kernel: 'int',
  kind: 'scope_launch_kind',
  dimensions: 'int',
  /** In work-items. For a hierarchical launch it counts work-groups instead. */
  globalRange: 'const size_t *',
  /** Null lets the runtime choose. */
  localRange: 'const size_t *',
  /** May be null. */
  offset: 'const size_t *',
  closure: 'const void *',
  closureSize: 'size_t',
  /** A kernel of our own that runs after the user's in the same command, such as the last step of a reduction. */
  followUp: 'bool',
});

/** A reduction of a launch. The members from `probe` on are set only if `samples` is not null. */
export const REDUCTION_REQUEST = new Struct('sycl::detail::reduction_request', {
  /** What `reduction_declare` returned. */
  declaration: 'int',
  target: 'const void *',
  size: 'size_t',
  /** A checked launch leaves some of the values that it combines here, and how many it offered in `offered`. */
  samples: 'const void *',
  offered: 'const uint32_t *',
  /** A kernel that calls the operation once, and its closure. */
  probe: 'int',
  closure: 'const void *',
  closureSize: 'size_t',
  /** May be null. */
  identity: 'const void *',
  elementSize: 'size_t',
});

/** A size that the kernel does not require is 0. */
export const KERNEL_FACTS = new Struct('sycl::detail::kernel_facts', {
  isUsers: 'bool',
  subGroupSize: 'size_t',
  workGroupSize: ['size_t', 3] as const,
});

export const HEAP_BLOCK = new Struct('scope::heap_block', {
  start: 'uint32_t',
  size: 'uint32_t',
  freed: 'bool',
  freeingSite: 'uint32_t',
});

/** A call of the user's, on the shadow stack. The addresses of its variables follow it. */
export const SHADOW_FRAME = new Struct('scope::frame', { caller: 'uint32_t', site: 'uint32_t' });

export const SYCL_STRUCTS: readonly Struct[] = [ACCESS_REQUEST, LAUNCH_REQUEST, REDUCTION_REQUEST, KERNEL_FACTS];
export const SUPPORT_STRUCTS: readonly Struct[] = [HEAP_BLOCK, SHADOW_FRAME];
