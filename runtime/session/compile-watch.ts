import type { Platform } from '../platform/platform';
import type { Finding } from '../findings/finding';
import { compileError, startOf } from '../compiler/toolchain/diagnostics';
import type { StepSubject } from '../compiler/toolchain/libraries';

const SLOW_SECONDS = 10;
const BASE_LIMIT_SECONDS = 40;
const BYTES_PER_EXTRA_SECOND = 4096;
const HINT = 'Look for a template that never stops instantiating. --compile-timeout SECONDS allows more time.';

/**
 * Times one run of Clang until the result is called. Time counts only as far as this process has had a processor,
 * so that a busy or sleeping machine does not fail a sound program.
 */
export function watchCompilation(
  platform: Platform,
  { file, size }: StepSubject,
  limit = Math.round(BASE_LIMIT_SECONDS + size / BYTES_PER_EXTRA_SECOND),
  tell: { slow(limit: number): void; overdue(finding: Finding): void },
): () => void {
  const [started, used] = [platform.now(), platform.processorTime()];
  let toldSlow = false;
  const timer = setInterval(() => {
    const seconds = Math.min(platform.now() - started, platform.processorTime() - used) / 1000;
    if (seconds >= limit) {
      clearInterval(timer);
      tell.overdue(compileError(startOf(file), `compiling this file did not finish in ${limit} s`, HINT));
    } else if (seconds >= SLOW_SECONDS && !toldSlow) {
      toldSlow = true;
      tell.slow(limit);
    }
  }, 250);
  return () => clearInterval(timer);
}
