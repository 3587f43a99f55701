import { availableParallelism } from 'node:os';
import type { MessagePort } from 'node:worker_threads';
import type { ChannelHandle, MainChannel, Threads, WorkerChannel } from '../channel';
import { installedPath } from './installation';
import { workerThreads } from './late-modules';

const portOf = (handle: ChannelHandle): MessagePort => (handle as ChannelHandle & { port: MessagePort }).port;

function openChannel<Sent, Received>(onMessage: (message: Received) => void): MainChannel<Sent> {
  const { MessageChannel, receiveMessageOnPort } = workerThreads();
  const { port1, port2 } = new MessageChannel();
  const handle = { port: port2, doorbell: new Int32Array(new SharedArrayBuffer(4)) };
  port1.on('message', onMessage).unref();
  return {
    handle,
    send(message) {
      port1.postMessage(message);
      Atomics.add(handle.doorbell, 0, 1);
      Atomics.notify(handle.doorbell, 0);
    },
    flush() {
      for (let next; (next = receiveMessageOnPort(port1));) onMessage(next.message as Received);
    },
    close: () => port1.close(),
  };
}

function joinChannel<Sent, Received>(handle: ChannelHandle): WorkerChannel<Sent, Received> {
  const { receiveMessageOnPort } = workerThreads();
  const poll = (): Received | undefined => receiveMessageOnPort(portOf(handle))?.message as Received | undefined;
  const receiveWithin = (milliseconds: number): Received | undefined => {
    const rung = Atomics.load(handle.doorbell, 0);
    return poll() ?? (Atomics.wait(handle.doorbell, 0, rung, milliseconds), poll());
  };
  return {
    send: (message, transfer) => portOf(handle).postMessage(message, transfer),
    poll,
    receiveWithin,
    receive() {
      for (;;) {
        const message = receiveWithin(Infinity);
        if (message !== undefined) return message;
      }
    },
  };
}

export const nodeThreads: Threads = {
  openChannel,
  joinChannel,
  startWorker({ name, data, channels = [], stackMegabytes, listener }) {
    if (!listener && availableParallelism() < 2) return { terminate: () => {} };
    const { Worker } = workerThreads();
    const worker = new Worker(installedPath('dist', `${name}.js`), {
      workerData: data,
      transferList: channels.map(portOf),
      resourceLimits: stackMegabytes ? { stackSizeMb: stackMegabytes } : undefined,
      execArgv: [],
    });
    worker.on('error', (error: NodeJS.ErrnoException) =>
      listener?.failed(error, error.code === 'ERR_WORKER_OUT_OF_MEMORY'),
    );
    worker.on('exit', () => listener?.exited());
    if (!listener) worker.unref();
    return { terminate: () => void worker.terminate() };
  },
  later(milliseconds, callback) {
    const timer = setTimeout(callback, milliseconds).unref();
    return () => clearTimeout(timer);
  },
  soon: (callback) => void setImmediate(callback),
};
