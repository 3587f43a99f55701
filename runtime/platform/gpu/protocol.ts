// What the WebGPU device, on the program's worker, asks of whoever holds the adapter. Everything here can be cloned.

export interface AdapterLimits {
  readonly invocationsPerGroup: number;
  readonly groupSize: readonly [number, number, number];
  readonly groupsPerDimension: number;
  readonly workgroupStorageBytes: number;
  readonly storageBindings: number;
  readonly bindingBytes: number;
}

export interface AdapterDescription {
  readonly name: string;
  readonly software: boolean;
  readonly limits: AdapterLimits;
}

export interface BufferSpan {
  readonly buffer: number;
  readonly offset: number;
  readonly size: number;
}

/** The worker chooses the ids of buffers and pipelines. Offsets and sizes are multiples of 4. */
export type GpuCommand =
  | { readonly kind: 'create-buffer'; readonly buffer: number; readonly size: number }
  | { readonly kind: 'destroy-buffer'; readonly buffer: number }
  | { readonly kind: 'write'; readonly buffer: number; readonly offset: number; readonly bytes: Uint8Array }
  | { readonly kind: 'copy'; readonly from: BufferSpan; readonly buffer: number; readonly offset: number }
  /** Binding 0 is the uniform buffer of arguments. One storage buffer follows for each entry of `writable`. */
  | { readonly kind: 'compile'; readonly pipeline: number; readonly code: string; readonly writable: boolean[] }
  | {
      readonly kind: 'dispatch';
      readonly pipeline: number;
      readonly arguments: Uint8Array;
      readonly buffers: readonly number[];
      readonly groups: readonly [number, number, number];
    };

export type GpuRequest =
  | { readonly kind: 'open' }
  /** Submits the commands. It has no reply; the next `finish` reports any failure. */
  | { readonly kind: 'submit'; readonly commands: readonly GpuCommand[] }
  /** Submits the commands, waits for all that was ever submitted, and reads a span back. */
  | { readonly kind: 'finish'; readonly commands: readonly GpuCommand[]; readonly read?: BufferSpan };

export interface GpuFailure {
  readonly kind: 'failed';
  readonly cause: 'no-adapter' | 'lost' | 'out-of-memory' | 'shader' | 'invalid';
  readonly message: string;
}

export type GpuReply =
  | { readonly kind: 'opened'; readonly adapter: AdapterDescription }
  /** `ms` has the time of each dispatch since the last reply. */
  | { readonly kind: 'finished'; readonly ms: readonly number[]; readonly bytes?: Uint8Array }
  | GpuFailure;

/** An open way to an adapter, on the main thread. */
export interface GpuTransport {
  readonly adapter: AdapterDescription;
  send(request: GpuRequest): void;
  /** The listener hears the reply to each `finish`, and a `lost` failure whenever the other end goes away. */
  onReply(listener: (reply: GpuReply) => void): void;
  close(): void;
}

/** Called when a run first needs the GPU. It rejects with a message that says what is missing. */
export type GpuConnector = () => Promise<GpuTransport>;
