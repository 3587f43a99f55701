// Carries out requests on a real adapter. It uses only the WebGPU API, so it runs on Dawn and in a webview alike.
import type { AdapterDescription, BufferSpan, GpuCommand, GpuFailure, GpuReply, GpuRequest } from './protocol';

type Dispatch = Extract<GpuCommand, { kind: 'dispatch' }>;
type Compile = Extract<GpuCommand, { kind: 'compile' }>;

const RAISED_LIMITS = [
  'maxBufferSize',
  'maxStorageBufferBindingSize',
  'maxStorageBuffersPerShaderStage',
  'maxComputeWorkgroupStorageSize',
  'maxComputeInvocationsPerWorkgroup',
  'maxComputeWorkgroupSizeX',
  'maxComputeWorkgroupSizeY',
  'maxComputeWorkgroupSizeZ',
  'maxComputeWorkgroupsPerDimension',
] as const;
const ARGUMENT_BYTES = 1 << 18;
const ARGUMENT_ALIGNMENT = 256;
/** How many dispatches one query set can time. */
const TIMED_DISPATCHES = 2048;
const TIMESTAMP_PAIR_BYTES = 16;

function describe({ info, limits }: GPUAdapter): AdapterDescription {
  const name = info?.description || [info?.vendor, info?.architecture].filter(Boolean).join(' ') || 'unnamed adapter';
  return {
    name,
    software: Boolean(info?.isFallbackAdapter) || /swiftshader|llvmpipe|basic render/i.test(name),
    limits: {
      invocationsPerGroup: limits.maxComputeInvocationsPerWorkgroup,
      groupSize: [limits.maxComputeWorkgroupSizeX, limits.maxComputeWorkgroupSizeY, limits.maxComputeWorkgroupSizeZ],
      groupsPerDimension: limits.maxComputeWorkgroupsPerDimension,
      workgroupStorageBytes: limits.maxComputeWorkgroupStorageSize,
      storageBindings: limits.maxStorageBuffersPerShaderStage,
      bindingBytes: Math.min(limits.maxStorageBufferBindingSize, limits.maxBufferSize),
    },
  };
}

class Executor {
  private readonly buffers = new Map<number, GPUBuffer>();
  private readonly pipelines = new Map<number, { pipeline: GPUComputePipeline; layout: GPUBindGroupLayout }>();
  private readonly argumentBuffer: GPUBuffer;
  private readonly timestamps?: { readonly queries: GPUQuerySet; readonly resolved: GPUBuffer };
  private staging?: GPUBuffer;
  private encoder?: GPUCommandEncoder;
  private argumentBytes = 0;
  private dispatches = 0;
  private firstDispatchAt = 0;
  private checks: Promise<void>[] = [];
  /** The first failure that leaves the GPU's memory in doubt. Every later reply repeats it. */
  private failure?: GpuFailure;
  private shaderFailure?: GpuFailure;

  constructor(
    private readonly device: GPUDevice,
    private readonly now: () => number,
  ) {
    void device.lost.then(({ message }) => this.fail('lost', message));
    this.argumentBuffer = this.createBuffer(ARGUMENT_BYTES, GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST);
    if (device.features.has('timestamp-query')) {
      const usage = GPUBufferUsage.QUERY_RESOLVE | GPUBufferUsage.COPY_SRC;
      this.timestamps = {
        queries: device.createQuerySet({ type: 'timestamp', count: 2 * TIMED_DISPATCHES }),
        resolved: this.createBuffer(TIMED_DISPATCHES * TIMESTAMP_PAIR_BYTES, usage),
      };
    }
  }

  async serve(request: Exclude<GpuRequest, { kind: 'open' }>): Promise<GpuReply | undefined> {
    let finished: GpuReply | undefined;
    try {
      this.device.pushErrorScope('validation');
      for (const command of request.commands) await this.execute(command);
      const reading = request.kind === 'finish' ? this.finish(request.read) : this.submit();
      this.check('invalid');
      finished = (await reading) ?? undefined;
    } catch (error) {
      await this.settle();
      this.fail('lost', (error as Error).message);
    }
    if (request.kind === 'submit') return undefined;
    await this.settle();
    const reply = this.failure ?? this.shaderFailure ?? finished;
    this.shaderFailure = undefined;
    return reply;
  }

  private execute(command: GpuCommand): Promise<void> | void {
    switch (command.kind) {
      case 'create-buffer': {
        const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST;
        return void this.buffers.set(command.buffer, this.createBuffer(command.size, usage));
      }
      case 'destroy-buffer':
        this.submit();
        this.buffer(command.buffer).destroy();
        return void this.buffers.delete(command.buffer);
      case 'write':
        // A write joins the queue at once, so what was encoded before it must go first.
        this.submit();
        return this.write(this.buffer(command.buffer), command.offset, command.bytes);
      case 'copy':
        return this.copy(command.from, this.buffer(command.buffer), command.offset);
      case 'compile':
        return this.compile(command);
      case 'dispatch':
        return this.dispatch(command);
    }
  }

  private createBuffer(size: number, usage: number): GPUBuffer {
    this.device.pushErrorScope('out-of-memory');
    this.device.pushErrorScope('validation');
    const buffer = this.device.createBuffer({ size, usage });
    this.check('out-of-memory');
    this.check('out-of-memory');
    return buffer;
  }

  private async compile({ pipeline: id, code, writable }: Compile): Promise<void> {
    const { device } = this;
    const types = ['uniform' as const, ...writable.map((writes) => (writes ? 'storage' : 'read-only-storage'))];
    device.pushErrorScope('validation');
    const layout = device.createBindGroupLayout({
      entries: types.map((type, binding) => ({ binding, visibility: GPUShaderStage.COMPUTE, buffer: { type } })),
    });
    const module = device.createShaderModule({ code });
    try {
      const error = await device.popErrorScope();
      if (error) throw error;
      const pipeline = await device.createComputePipelineAsync({
        layout: device.createPipelineLayout({ bindGroupLayouts: [layout] }),
        compute: { module, entryPoint: 'main' },
      });
      this.pipelines.set(id, { pipeline, layout });
    } catch (error) {
      this.shaderFailure = { kind: 'failed', cause: 'shader', message: (error as Error).message };
    }
  }

  private dispatch(command: Dispatch): void {
    const { pipeline, layout } = this.pipelines.get(command.pipeline)!;
    const size = command.arguments.length;
    if (this.argumentBytes + size > ARGUMENT_BYTES) this.submit();
    const offset = this.argumentBytes;
    this.write(this.argumentBuffer, offset, command.arguments);
    this.argumentBytes += Math.ceil(size / ARGUMENT_ALIGNMENT) * ARGUMENT_ALIGNMENT;
    const resources = [
      { buffer: this.argumentBuffer, offset, size },
      ...command.buffers.map((id) => ({ buffer: this.buffer(id) })),
    ];
    const entries = resources.map((resource, binding) => ({ binding, resource }));

    const query = 2 * this.dispatches;
    if (this.dispatches++ === 0) this.firstDispatchAt = this.now();
    const querySet = this.dispatches <= TIMED_DISPATCHES ? this.timestamps?.queries : undefined;
    const timestampWrites = querySet && { querySet, beginningOfPassWriteIndex: query, endOfPassWriteIndex: query + 1 };
    const pass = this.encode().beginComputePass(timestampWrites ? { timestampWrites } : {});
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, this.device.createBindGroup({ layout, entries }));
    pass.dispatchWorkgroups(...command.groups);
    pass.end();
  }

  /** Everything is encoded and submitted before the first `await`, so that the caller's error scope covers it. */
  private async finish(read?: BufferSpan): Promise<GpuReply> {
    const dispatches = this.dispatches;
    this.dispatches = 0;
    const timestamps = dispatches <= TIMED_DISPATCHES ? this.timestamps : undefined;
    const timeBytes = timestamps ? dispatches * TIMESTAMP_PAIR_BYTES : 0;
    const size = timeBytes + (read?.size ?? 0);
    const staging = this.stagingFor(size);
    if (timestamps && dispatches > 0) {
      this.encode().resolveQuerySet(timestamps.queries, 0, 2 * dispatches, timestamps.resolved, 0);
      this.encode().copyBufferToBuffer(timestamps.resolved, 0, staging, 0, timeBytes);
    }
    if (read) this.copy(read, staging, timeBytes);
    this.submit();

    let contents = new ArrayBuffer(0);
    if (size === 0) {
      await this.device.queue.onSubmittedWorkDone();
    } else {
      await staging.mapAsync(GPUMapMode.READ, 0, size);
      contents = staging.getMappedRange(0, size).slice(0);
      staging.unmap();
    }
    const ticks = new BigInt64Array(contents, 0, timeBytes / 8);
    const share = (this.now() - this.firstDispatchAt) / dispatches;
    const ms = Array.from({ length: dispatches }, (_, index) =>
      timestamps ? Math.max(0, Number(ticks[2 * index + 1] - ticks[2 * index]) / 1e6) : share,
    );
    return { kind: 'finished', ms, bytes: read && new Uint8Array(contents, timeBytes) };
  }

  private stagingFor(size: number): GPUBuffer {
    if (!this.staging || this.staging.size < size) {
      this.staging?.destroy();
      const usage = GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST;
      this.staging = this.createBuffer(Math.max(size, 1 << 16), usage);
    }
    return this.staging;
  }

  private write(buffer: GPUBuffer, offset: number, bytes: Uint8Array): void {
    this.device.queue.writeBuffer(buffer, offset, bytes.buffer, bytes.byteOffset, bytes.length);
  }

  private copy(from: BufferSpan, target: GPUBuffer, offset: number): void {
    this.encode().copyBufferToBuffer(this.buffer(from.buffer), from.offset, target, offset, from.size);
  }

  private buffer(id: number): GPUBuffer {
    return this.buffers.get(id)!;
  }

  private encode(): GPUCommandEncoder {
    return (this.encoder ??= this.device.createCommandEncoder());
  }

  private submit(): void {
    if (this.encoder) this.device.queue.submit([this.encoder.finish()]);
    this.encoder = undefined;
    this.argumentBytes = 0;
  }

  /** Ends the innermost error scope without waiting for its verdict. */
  private check(cause: GpuFailure['cause']): void {
    const verdict = this.device.popErrorScope().then(
      (error) => void (error && this.fail(cause, error.message)),
      (error: Error) => this.fail('lost', error.message),
    );
    this.checks.push(verdict);
  }

  private async settle(): Promise<void> {
    await Promise.all(this.checks.splice(0));
  }

  private fail(cause: GpuFailure['cause'], message: string): void {
    this.failure ??= { kind: 'failed', cause, message };
  }
}

/** Returns a function that serves requests in the order of their arrival. The first must be `open`. */
export function serveRequests(
  gpu: GPU | undefined,
  clock: { now(): number },
  reply: (reply: GpuReply) => void,
): (request: GpuRequest) => void {
  let executor: Executor | undefined;
  let queue = Promise.resolve();

  async function open(): Promise<GpuReply> {
    try {
      if (!gpu) throw new Error('WebGPU is not enabled.');
      const adapter = await gpu.requestAdapter({ powerPreference: 'high-performance' });
      if (!adapter) throw new Error('No graphics driver offers a WebGPU adapter.');
      const device = await adapter.requestDevice({
        requiredLimits: Object.fromEntries(RAISED_LIMITS.map((limit) => [limit, adapter.limits[limit]])),
        requiredFeatures: adapter.features.has('timestamp-query') ? ['timestamp-query'] : [],
      });
      executor = new Executor(device, () => clock.now());
      return { kind: 'opened', adapter: describe(adapter) };
    } catch (error) {
      return { kind: 'failed', cause: 'no-adapter', message: (error as Error).message };
    }
  }

  return (request) => {
    queue = queue.then(async () => {
      const answer = await (request.kind === 'open' ? open() : executor?.serve(request));
      if (answer) reply(answer);
    });
  };
}
