import { ERROR_CODES } from '../../compiler/abi/enums';
import type { Cause } from '../../run/observers';

/** A misuse of the API, which reaches the program as a `sycl::exception`. */
export class SyclError extends Error {
  constructor(
    readonly code: (typeof ERROR_CODES)[number],
    message: string,
    /** For the finding, should nothing catch the exception. */
    readonly origin?: Cause,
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
