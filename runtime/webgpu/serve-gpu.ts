import { type ChannelHandle, MainChannel } from '../session/channel';
import { connectDawn } from './dawn-transport';
import type { GpuConnector, GpuReply, GpuRequest, GpuTransport } from './protocol';

export interface GpuService {
  /** For the worker's `KernelDispatcher`. */
  readonly handle: ChannelHandle;
  /** Call this when the run ends. It also ends a kernel that is still running. */
  close(): void;
}

/** Passes one run's GPU requests on to a transport, which is not connected until the first of them. */
export function serveGpu(connect: GpuConnector = connectDawn): GpuService {
  let transport: GpuTransport | undefined;
  let closed = false;
  const channel = new MainChannel<GpuReply, GpuRequest>((request) => {
    if (request.kind === 'open') void open();
    else transport?.send(request);
  });

  async function open(): Promise<void> {
    try {
      transport = await connect();
    } catch (error) {
      return channel.send({ kind: 'failed', cause: 'no-adapter', message: (error as Error).message });
    }
    if (closed) return transport.close();
    transport.onReply((reply) => channel.send(reply));
    channel.send({ kind: 'opened', adapter: transport.adapter });
  }

  return {
    handle: channel.handle,
    close() {
      closed = true;
      transport?.close();
      channel.close();
    },
  };
}
