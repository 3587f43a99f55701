import type { ChannelHandle } from '../../platform/channel';
import type { Platform } from '../../platform/platform';
import type { GpuConnector, GpuReply, GpuRequest, GpuTransport } from '../../platform/gpu/protocol';

export interface GpuService {
  /** For the worker's `KernelDispatcher`. */
  readonly handle: ChannelHandle;
  /** Starts to connect, so that the adapter is ready by the time that the program is built. */
  connectEarly(): void;
  /** Call this when the run ends. It also ends a kernel that is still running. */
  close(): void;
}

/** Passes one run's GPU requests on to a transport, which is not connected until the first of them. */
export function serveGpu(platform: Platform, connect: GpuConnector = platform.connectGpu): GpuService {
  let transport: GpuTransport | undefined;
  let opening: Promise<GpuReply> | undefined;
  let closed = false;
  const channel = platform.openChannel<GpuReply, GpuRequest>((request) => {
    if (request.kind === 'open') void (opening ??= open()).then((reply) => channel.send(reply));
    else transport?.send(request);
  });

  async function open(): Promise<GpuReply> {
    try {
      transport = await connect();
    } catch (error) {
      return { kind: 'failed', cause: 'no-adapter', message: (error as Error).message };
    }
    if (closed) transport.close();
    transport.onReply((reply) => channel.send(reply));
    return { kind: 'opened', adapter: transport.adapter };
  }

  return {
    handle: channel.handle,
    connectEarly: () => void (opening ??= open()),
    close() {
      closed = true;
      transport?.close();
      channel.close();
    },
  };
}
