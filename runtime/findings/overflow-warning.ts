import type { SourceLocation } from '../base/source-location';
import type { Finding } from './finding';

export const LONG_HINT =
  'Here `long` and `size_t` have 32 bits, not 64. For large numbers use `int64_t` or `long long`, and print them with %lld.';

/** It is shown as the compiler's warnings are: a hash may overflow on purpose, so it must not fail the run. */
export function overflowWarning(exact: bigint, { file, line, column }: SourceLocation): Finding {
  const message = `a result on this line is ${exact}, which does not fit in 32 bits and wraps around`;
  const place = { file, line, column };
  return { code: 'compile-error', severity: 'warning', ...place, message, related: [], hint: LONG_HINT, stage: 'run' };
}
