/** The enumerators of `sycl::errc`, in order. */
const ERROR_CODES = [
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

/** A misuse of the API, which reaches the program as a `sycl::exception`. */
export class SyclError extends Error {
  constructor(
    readonly code: (typeof ERROR_CODES)[number],
    message: string,
  ) {
    super(message);
  }

  get value(): number {
    return ERROR_CODES.indexOf(this.code);
  }
}

/** A range as a message shows it: `8` or `{4, 2}`. */
export function showRange(range: readonly number[]): string {
  return range.length === 1 ? `${range[0]}` : `{${range.join(', ')}}`;
}
