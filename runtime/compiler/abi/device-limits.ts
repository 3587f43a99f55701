/** What the device queries of these names report, and the runtime enforces. Sizes of memory are in bytes. */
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
