import { ERROR_CODES } from '../../compiler/abi/enums';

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
