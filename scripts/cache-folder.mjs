import os from 'node:os';
import path from 'node:path';

/** Outside the checkout, because code-server's own Node would shadow the system's in npm scripts. */
export const cacheFolder = path.join(process.env.XDG_CACHE_HOME ?? path.join(os.homedir(), '.cache'), 'syclscope-dev');
