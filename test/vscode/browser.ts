import { type Browser, chromium } from 'playwright-core';
import { findProgram } from '../../scripts/find-program.mjs';

/** Skips a test that lacks something, except in CI, where nothing may go untested. */
export function skipWithout(test: Mocha.Context, missing: string): never {
  if (process.env.CI) throw new Error(`This test needs ${missing}.`);
  console.log(`      Skipped: this test needs ${missing}.`);
  return test.skip();
}

/** Starts headless Chromium, with WebGPU on its software adapter. */
export function launchBrowser(test: Mocha.Context): Promise<Browser> {
  const executablePath =
    process.env.CHROMIUM ??
    findProgram('chromium', 'chromium-browser', 'google-chrome', 'chrome') ??
    skipWithout(test, 'Chromium on PATH, or its path in CHROMIUM');
  const args = ['--enable-unsafe-webgpu', '--use-webgpu-adapter=swiftshader', '--disable-quic'];
  // Only the tests' own servers can be reached.
  args.push('--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1');
  return chromium.launch({ executablePath, args });
}

/** tsx names functions through `__name`, which must exist in a page that evaluates one. */
export const PAGE_PRELUDE = 'globalThis.__name = (target) => target;';
