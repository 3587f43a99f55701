// The process that holds Dawn. It serves its parent's requests, and ends with it.
import { writeSync } from 'node:fs';
import { serveRequests } from '../gpu/executor';
import { decodeFrames, encodeFrame } from './frames';
import type { GpuReply, GpuRequest } from '../gpu/protocol';

/** Standard output is no place for replies, since Dawn writes there too. */
const REPLIES = 3;
/** SwiftShader takes seconds to compile its own zeroing of a few kilobytes of workgroup memory. Dawn's is a loop. */
const UNWANTED = ['timestamp_quantization', 'use_vulkan_zero_initialize_workgroup_memory_extension'];
const LONGEST_NAP_MS = 1;
const sleeper = new Int32Array(new SharedArrayBuffer(4));
let waitingSince: number | undefined;

/** Dawn polls without pause while it waits. Short naps leave that core to the program, or to a software adapter. */
function nap(): void {
  if (waitingSince === undefined) return;
  Atomics.wait(sleeper, 0, 0, Math.min(LONGEST_NAP_MS, (performance.now() - waitingSince) / 50));
  setImmediate(nap);
}

function reply(message: GpuReply): void {
  waitingSince = undefined;
  for (const part of encodeFrame(message)) {
    for (let written = 0; written < part.length;) written += writeSync(REPLIES, part, written);
  }
}

async function main(): Promise<void> {
  const { create, globals } = await import('webgpu');
  Object.assign(globalThis, globals);
  const serve = serveRequests(create([`disable-dawn-features=${UNWANTED.join()}`]), performance, reply);
  const receive = (request: GpuRequest): void => {
    serve(request);
    if (request.kind !== 'finish') return;
    waitingSince = performance.now();
    setImmediate(nap);
  };
  process.stdin.on('data', decodeFrames(receive));
  serve({ kind: 'open' });
}

// An orderly exit would wait for a kernel that may never end.
process.stdin.on('end', () => process.kill(process.pid, 'SIGKILL'));
main().catch((error: Error) =>
  reply({ kind: 'failed', cause: 'no-adapter', message: `Dawn could not be loaded: ${error.message}` }),
);
