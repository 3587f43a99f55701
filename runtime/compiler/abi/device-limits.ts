/** The limits of SYCL Scope's own devices. No model's work-groups are larger. Sizes of memory are in bytes. */
export const DEVICE_LIMITS = {
  maxWorkGroupSize: 1024,
  /** In one launch. Kernels get their ids in 32 bits, and this leaves room for those that pad the last group. */
  maxWorkItems: 2 ** 32 - 1024,
  subGroupSizes: [4, 8, 16, 32, 64],
  defaultSubGroupSize: 32,
  localMemSize: 64 << 10,
  /** A sub-buffer that a kernel uses starts at a multiple of this many bytes. */
  memBaseAddrAlign: 4,
};

export const ASPECTS = [
  'cpu',
  'gpu',
  'accelerator',
  'custom',
  'emulated',
  'host_debuggable',
  'fp16',
  'fp64',
  'atomic64',
  'image',
  'online_compiler',
  'online_linker',
  'queue_profiling',
  'usm_device_allocations',
  'usm_host_allocations',
  'usm_atomic_host_allocations',
  'usm_shared_allocations',
  'usm_atomic_shared_allocations',
  'usm_system_allocations',
] as const;

export type Aspect = (typeof ASPECTS)[number];

/** The numbers that a program can ask of a device, and that differ between models. */
export const DEVICE_QUERIES = [
  'is-preferred',
  'vendor-id',
  'compute-units',
  'work-group-size',
  /** Its index is the dimension, counted from the last. */
  'work-item-size',
  /** However large the work-groups are. Its index is as above. */
  'group-count',
  /** The sum of the sizes, each a power of two. */
  'sub-group-sizes',
  'sub-group-size',
  'sub-group-progress',
  'local-mem-size',
  'base-addr-align',
  'parameter-size',
  'mem-alloc-size',
  /** How many there are, from the weakest or narrowest up. */
  'atomic-orders',
  'atomic-scopes',
  /** Its index is the aspect. */
  'lacks-aspect',
  /** Its index is the kernel. */
  'runs-kernel',
] as const;

export type DeviceQuery = (typeof DEVICE_QUERIES)[number];
