import { createHash, randomFillSync } from 'node:crypto';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import type { Platform } from '../platform';
import { connectDawn } from './dawn-transport';
import { compileLazily } from './engine-flags';
import { fileKey } from './file-key';
import { installedPath, packageFolder } from './installation';
import { nodeFiles } from './node-files';
import { nodeThreads } from './node-threads';
import type * as Png from './png.entry';

export function defaultCacheFolder(environment = process.env, system: string = process.platform): string {
  if (environment.SYCLSCOPE_CACHE) return path.resolve(environment.SYCLSCOPE_CACHE);
  const base =
    environment.XDG_CACHE_HOME ||
    (system === 'win32' && environment.LOCALAPPDATA) ||
    path.join(os.homedir(), system === 'darwin' ? 'Library/Caches' : '.cache');
  return path.join(base, 'syclscope');
}

export const nodePlatform: Platform = {
  ...{ ...nodeThreads, fileKey, installedPath, packageFolder, compileLazily },
  paths: path,
  files: nodeFiles,
  environment: process.env,
  connectGpu: () => connectDawn(),
  cacheFolder: () => defaultCacheFolder(),
  timeOrigin: performance.timeOrigin,
  now: () => performance.now(),
  processorTime() {
    const { user, system } = process.cpuUsage();
    return (user + system) / 1000;
  },
  fillRandom: (bytes) => void randomFillSync(bytes),
  decodePng: (file) => (createRequire(__filename)(installedPath('dist', 'png.js')) as typeof Png).decode(file),
  digestOf(...parts) {
    const hash = createHash('sha256');
    for (const part of parts) hash.update(`${part.length}:`).update(part);
    return hash.digest('hex');
  },
};
