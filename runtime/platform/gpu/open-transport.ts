import type { GpuReply, GpuRequest, GpuTransport } from './protocol';

const OPENING_MS = 60_000;

/** A process or a page that serves GPU requests. Unasked, it first says whether it has an adapter. */
export interface GpuHolder {
  send(request: GpuRequest): void;
  close(): void;
}

/** `start` passes on each reply of the holder that it starts, and a `lost` failure if that goes away. */
export function openTransport(start: (receive: (reply: GpuReply) => void) => GpuHolder): Promise<GpuTransport> {
  return new Promise((resolve, reject) => {
    let listener = (reply: GpuReply): void => {
      clearTimeout(timer);
      if (reply.kind === 'opened') {
        resolve({ ...holder, adapter: reply.adapter, onReply: (next) => (listener = next) });
      } else if (reply.kind === 'failed') {
        reject(new Error(reply.message));
        holder.close();
      }
    };
    const giveUp = (): void => listener({ kind: 'failed', cause: 'no-adapter', message: 'WebGPU did not answer.' });
    const timer = setTimeout(giveUp, OPENING_MS);
    const holder = start((reply) => listener(reply));
  });
}
