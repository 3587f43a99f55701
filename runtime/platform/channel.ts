/** The worker's end of a channel, in the form that a worker's data can carry. Only the platform looks inside. */
export interface ChannelHandle {
  readonly doorbell: Int32Array;
}

/** The main thread's end of a channel to a worker that never returns to its event loop. */
export interface MainChannel<Sent> {
  readonly handle: ChannelHandle;
  send(message: Sent): void;
  /** Hears now of all that the worker has sent. */
  flush(): void;
  close(): void;
}

export interface WorkerChannel<Sent, Received> {
  send(message: Sent, transfer?: ArrayBuffer[]): void;
  poll(): Received | undefined;
  /** Blocks the worker until a message arrives. */
  receive(): Received;
  /** The same, but it gives up after so long. */
  receiveWithin(milliseconds: number): Received | undefined;
}

export interface WorkerStart {
  /** The name of its bundle in `dist/`. */
  readonly name: string;
  readonly data: unknown;
  /** Those that `data` holds. */
  readonly channels?: readonly ChannelHandle[];
  readonly stackMegabytes?: number;
  /** Without these, nothing waits for the worker, and it starts only if there is a processor to spare. */
  readonly listener?: { failed(error: Error, outOfMemory: boolean): void; exited(): void };
}

export interface Threads {
  openChannel<Sent, Received>(onMessage: (message: Received) => void): MainChannel<Sent>;
  joinChannel<Sent, Received>(handle: ChannelHandle): WorkerChannel<Sent, Received>;
  startWorker(start: WorkerStart): { terminate(): void };
  /** Calls back after so long, unless the result is called first or nothing else keeps the process alive. */
  later(milliseconds: number, callback: () => void): () => void;
  /** Calls back once timers and input have had their turn. */
  soon(callback: () => void): void;
}
