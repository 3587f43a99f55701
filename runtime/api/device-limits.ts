import { DEFAULT_SUB_GROUP_SIZE, MAX_WORK_GROUP_SIZE, SUB_GROUP_SIZES } from '../kernel/launch';

export const LOCAL_MEMORY_SIZE = 64 << 10;
/** A sub-buffer that a kernel uses starts at a multiple of this many bytes. */
export const BASE_ADDRESS_ALIGNMENT = 4;

/** What device queries report, in the order of `sycl::detail::device_limit`. */
export const DEVICE_LIMITS: readonly number[] = [
  MAX_WORK_GROUP_SIZE,
  LOCAL_MEMORY_SIZE,
  BASE_ADDRESS_ALIGNMENT,
  DEFAULT_SUB_GROUP_SIZE,
  // The sizes are powers of two, so their sum has a bit for each.
  SUB_GROUP_SIZES.reduce((bits, size) => bits + size),
];
