import type { GpuReply, GpuRequest, GpuTransport } from './protocol';

/** A process or a page that serves GPU requests. Unasked, it first says whether it has an adapter. */
export interface GpuHolder {
  send(request: GpuRequest): void;
  close(): void;
}

/** `start` passes on each reply of the holder that it starts, and a `lost` failure if that goes away. */
export function openTransport(start: (receive: (reply: GpuReply) => void) => GpuHolder): Promise<GpuTransport> {
  return new Promise((resolve, reject) => {
    let listener = (reply: GpuReply): void => {
      if (reply.kind === 'opened') {
        resolve({ ...holder, adapter: reply.adapter, onReply: (next) => (listener = next) });
      } else if (reply.kind === 'failed') {
        reject(new Error(reply.message));
        holder.close();
      }
    };
    const holder = start((reply) => listener(reply));
  });
}
