// The process that holds Dawn. It serves its parent's requests, and ends with it.
import { serveRequests } from './executor';
import type { GpuReply, GpuRequest } from './protocol';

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
  process.send?.(message);
}

async function main(): Promise<void> {
  const { create, globals } = await import('webgpu');
  Object.assign(globalThis, globals);
  const serve = serveRequests(create(['disable-dawn-features=timestamp_quantization']), reply);
  process.on('message', (request: GpuRequest) => {
    serve(request);
    if (request.kind !== 'finish') return;
    waitingSince = performance.now();
    setImmediate(nap);
  });
  serve({ kind: 'open' });
}

// An orderly exit would wait for a kernel that may never end.
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
main().catch((error: Error) =>
  reply({ kind: 'failed', cause: 'no-adapter', message: `Dawn could not be loaded: ${error.message}` }),
);
