import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';

/** The worker's end of a channel, in the form that `workerData` can carry. List `port` among the transfers. */
export interface ChannelHandle {
  readonly port: MessagePort;
  readonly doorbell: Int32Array;
}

/** The main thread's end of a channel to a worker that never returns to its event loop. */
export class MainChannel<Sent, Received> {
  readonly handle: ChannelHandle;
  private readonly port: MessagePort;

  constructor(onMessage: (message: Received) => void) {
    const { port1, port2 } = new MessageChannel();
    this.port = port1.on('message', onMessage);
    this.port.unref();
    this.handle = { port: port2, doorbell: new Int32Array(new SharedArrayBuffer(4)) };
  }

  send(message: Sent, transfer: ArrayBuffer[] = []): void {
    this.port.postMessage(message, transfer);
    Atomics.add(this.handle.doorbell, 0, 1);
    Atomics.notify(this.handle.doorbell, 0);
  }

  close(): void {
    this.port.close();
  }
}

export class WorkerChannel<Sent, Received> {
  constructor(private readonly handle: ChannelHandle) {}

  send(message: Sent, transfer: ArrayBuffer[] = []): void {
    this.handle.port.postMessage(message, transfer);
  }

  poll(): Received | undefined {
    return receiveMessageOnPort(this.handle.port)?.message as Received | undefined;
  }

  /** Blocks the worker until a message arrives. */
  receive(): Received {
    for (;;) {
      const rung = Atomics.load(this.handle.doorbell, 0);
      const message = this.poll();
      if (message !== undefined) return message;
      Atomics.wait(this.handle.doorbell, 0, rung);
    }
  }
}
