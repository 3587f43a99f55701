// What tests need of the machine. Mocha loads this before any test.
import { appendFileSync } from 'node:fs';
import { addFetchedChromiumToPath } from '../../scripts/chromium.mjs';

addFetchedChromiumToPath();

/** Skips a test that lacks something, which `npm test` then names at the end of its log. */
export function skipWithout(test: Mocha.Context, missing: string): never {
  const list = process.env.SYCLSCOPE_TEST_LACKS;
  if (list) appendFileSync(list, `${missing}\n`);
  else console.log(`      Skipped: this test needs ${missing}.`);
  return test.skip();
}
