import { createRequire } from 'node:module';
import { installedPath } from '../runtime/platform/node/installation';
import type * as Engine from './engine.entry';

/** The first call loads it. */
export function engine(): typeof Engine {
  return createRequire(__filename)(installedPath('dist', 'engine.js'));
}
