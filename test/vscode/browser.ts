import { type Browser, chromium } from 'playwright-core';
import { findChromium } from '../../scripts/chromium.mjs';
import { skipWithout } from '../support/machine';

/** Starts headless Chromium, with WebGPU on its software adapter. */
export function launchBrowser(test: Mocha.Context): Promise<Browser> {
  const executablePath =
    findChromium() ?? skipWithout(test, 'Chromium or Chrome: install one, and put it on PATH or its path in CHROMIUM');
  const args = ['--enable-unsafe-webgpu', '--use-webgpu-adapter=swiftshader', '--disable-quic'];
  // Only the tests' own servers can be reached.
  args.push('--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1');
  return chromium.launch({ executablePath, args });
}

/** tsx names functions through `__name`, which must exist in a page that evaluates one. */
export const PAGE_PRELUDE = 'globalThis.__name = (target) => target;';
