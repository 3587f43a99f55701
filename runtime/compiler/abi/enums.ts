// The enumerations that C++ and TypeScript share. In a list, an enumerator's value is its index.
import { ASPECTS, DEVICE_QUERIES } from './device-limits';

/**
 * Dimensions are SYCL's: the last varies fastest. Sub-groups divide the local linear ids, so a work-group's last may be
 * smaller than `sub-group-size`.
 */
export const QUERIES = [
  'local-id',
  'group-id',
  'local-range',
  'group-range',
  'global-range',
  'global-offset',
  'local-linear-id',
  'sub-group-size',
] as const;
/** `min` and `max` are signed, or floating. */
export const ATOMIC_OPERATIONS = [
  'load',
  'store',
  'exchange',
  'compare-exchange',
  'add',
  'sub',
  'and',
  'or',
  'xor',
  'min',
  'max',
  'umin',
  'umax',
] as const;
export const MEMORY_ORDERS = ['relaxed', 'acquire', 'release', 'acq_rel', 'seq_cst'] as const;
export const MEMORY_SCOPES = ['work_item', 'sub_group', 'work_group', 'device', 'system'] as const;
export const ADDRESS_SPACES = ['global', 'local', 'constant', 'private', 'generic'] as const;
/** The bits that say which memory a barrier orders. */
export const [FENCE_LOCAL, FENCE_GLOBAL] = [1, 2];
export const ARGUMENT_KINDS = ['integer', 'pointer', 'other'] as const;
export const LAUNCH_KINDS = ['single-task', 'range', 'nd-range', 'hierarchical'] as const;

export const ERROR_CODES = [
  'success',
  'runtime',
  'kernel',
  'accessor',
  'nd_range',
  'event',
  'kernel_argument',
  'build',
  'invalid',
  'memory_allocation',
  'platform',
  'profiling',
  'feature_not_supported',
  'kernel_not_supported',
  'backend_mismatch',
] as const;
/** Both devices run kernels in the same place, which the user's settings choose. */
export const DEVICE_TYPES = ['gpu', 'cpu'] as const;
export const USM_KINDS = ['usm-host', 'usm-device', 'usm-shared'] as const;
export const COMMAND_STATES = ['submitted', 'running', 'complete'] as const;
export const COMMAND_MOMENTS = ['submit', 'start', 'end'] as const;
export const ACCESS_FLAGS = { reads: 1, writes: 2, noInit: 4, onHost: 8, unbound: 16 };
export const BUFFER_FLAGS = { readOnly: 1, useHostPtr: 2, useMutex: 4, storageInitialised: 8 };
/** The types of a fill's pattern, and of the elements that it goes to. */
export const NUMBER_TYPES = [
  'other',
  'bool',
  ...(['i8', 'i16', 'i32', 'i64', 'u8', 'u16', 'u32', 'u64', 'f16', 'f32', 'f64'] as const),
] as const;
/** How many of the values that a reduction combines are kept, for a check of its operation. */
export const REDUCTION_SAMPLES = 16;
export const WRITE_BACKS = ['nowhere', 'host-data', 'final-data'] as const;

export const HOST_ACCESS_KINDS = ['read', 'write', 'free'] as const;

/** Its enumerators, and the word that C++ puts before each. Without one, it is an `enum class`. */
export type Enumeration = readonly [readonly string[] | Readonly<Record<string, number>>, prefix?: string];

export const SYCL_ENUMS: Readonly<Record<string, Enumeration>> = {
  'sycl::errc': [ERROR_CODES],
  'sycl::aspect': [ASPECTS],
  'sycl::memory_order': [MEMORY_ORDERS],
  'sycl::memory_scope': [MEMORY_SCOPES],
  'sycl::access::address_space': [ADDRESS_SPACES.map((space) => `${space}_space`)],
  'sycl::info::event_command_status': [COMMAND_STATES],
  'sycl::usm::alloc': [[...USM_KINDS.map((kind) => kind.replace('usm-', '')), 'unknown']],
  'sycl::detail::scope_query': [QUERIES, 'query'],
  'sycl::detail::scope_atomic_op': [ATOMIC_OPERATIONS, 'op'],
  'sycl::detail::scope_fence': [{ local: FENCE_LOCAL, global: FENCE_GLOBAL, all: FENCE_LOCAL | FENCE_GLOBAL }, 'fence'],
  'sycl::detail::scope_argument_kind': [ARGUMENT_KINDS, 'argument'],
  'sycl::detail::scope_launch_kind': [LAUNCH_KINDS, 'launch'],
  'sycl::detail::device_number': [DEVICE_TYPES],
  'sycl::detail::device_query': [DEVICE_QUERIES, 'ask'],
  'sycl::detail::event_moment': [COMMAND_MOMENTS, 'moment'],
  'sycl::detail::access_flag': [ACCESS_FLAGS, 'access'],
  'sycl::detail::buffer_flag': [BUFFER_FLAGS, 'buffer'],
  'sycl::detail::number_type': [NUMBER_TYPES, 'number'],
  'sycl::detail::reduction_limit': [{ samples: REDUCTION_SAMPLES }, 'reduction'],
  'sycl::detail::write_back': [WRITE_BACKS, 'to'],
};

export const SUPPORT_ENUMS: Readonly<Record<string, Enumeration>> = { 'scope::access_kind': [HOST_ACCESS_KINDS] };
