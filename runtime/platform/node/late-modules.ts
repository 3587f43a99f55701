// Modules of Node's that load when first used. Together they would add a quarter to the extension's activation.
import type * as ChildProcess from 'node:child_process';
import { createRequire } from 'node:module';
import type * as V8 from 'node:v8';
import type * as WorkerThreads from 'node:worker_threads';

const load = (name: string): unknown => createRequire(__filename)(name);

export const childProcesses = (): typeof ChildProcess => load('node:child_process') as typeof ChildProcess;
export const v8 = (): typeof V8 => load('node:v8') as typeof V8;
export const workerThreads = (): typeof WorkerThreads => load('node:worker_threads') as typeof WorkerThreads;
