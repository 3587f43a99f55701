// Keeps each allocation's bytes on the GPU for as long as nothing else needs them.
import type { HostAccess } from '../../run/host-process';
import type { Allocation, RemoteCopy } from '../../base/allocation';
import type { Run } from '../../run/run';
import type { GpuConnection } from './connection';

/** Up to this many bytes cost about as much to move as none. */
const SMALL_BYTES = 1 << 16;
const MOST_PARTIAL_READS = 16;
/** Being told of one read by the host costs about as much as uploading this many bytes again. */
const BYTES_PER_WATCHED_READ = 256;

export const wholeWords = (bytes: number): number => Math.max(4, Math.ceil(bytes / 4) * 4);

/** A GPU buffer whose byte 0 stands for the address `start`. */
export interface Home {
  readonly buffer: number;
  readonly start: number;
  readonly size: number;
  readonly shared: boolean;
}

function holdsSubnormal(words: Uint32Array): boolean {
  for (let index = 0; index < words.length; index++) {
    if (((words[index] & 0x7fff_ffff) - 1) >>> 0 < 0x7f_ffff) return true;
  }
  return false;
}

export interface ResidentContext {
  readonly run: Run;
  readonly gpu: GpuConnection;
  /** Makes linear memory current for this allocation, and maybe for its neighbours too. */
  download(resident: Resident): void;
  /** Gives an allocation a place on the GPU, if it fits there. */
  admit(allocation: Allocation): Resident | undefined;
}

/** One allocation that has a place on the GPU. */
export class Resident implements RemoteCopy {
  current: 'host' | 'gpu' | 'both' = 'host';
  /** Whether its words, read as floats, include subnormals. Unknown until a kernel reads them so. */
  subnormals?: boolean;
  private unwatch?: () => void;
  private partialReads = 0;
  private watchedReads = 0;

  constructor(
    readonly allocation: Allocation,
    public home: Home,
    private readonly context: ResidentContext,
  ) {}

  get offset(): number {
    return this.allocation.address - this.home.start;
  }

  /** The allocation's padding belongs to no other, so whole words can be moved. */
  get hostBytes(): Uint8Array {
    const { address, size } = this.allocation;
    return this.context.run.host.memory.bytes.subarray(address, address + wholeWords(size));
  }

  upload(): void {
    if (this.current !== 'host') return;
    this.context.gpu.write(this.home.buffer, this.offset, this.hostBytes);
    this.uploaded();
  }

  uploaded(): void {
    const { kind, address, size } = this.allocation;
    this.current = 'both';
    this.watchedReads = 0;
    if (kind === 'usm-host' || kind === 'usm-shared') this.unwatch ??= this.context.run.host.watch(address, size);
  }

  /** A kernel or a copy is about to change the bytes on the GPU. */
  written(subnormals: boolean): void {
    if (subnormals) this.subnormals = true;
    this.current = 'gpu';
    this.partialReads = 0;
  }

  downloaded(): void {
    const { allocation } = this;
    this.context.run.allocations.setWritten(allocation, allocation.address, allocation.size, true);
    this.current = 'both';
  }

  hasSubnormals(): boolean {
    const { buffer, byteOffset, length } = this.hostBytes;
    return (this.subnormals ??= holdsSubnormal(new Uint32Array(buffer, byteOffset, length / 4)));
  }

  fetch(write: boolean): void {
    if (this.current === 'gpu') this.context.download(this);
    if (write) this.discard();
  }

  fetchRange(address: number, size: number): void {
    if (this.current !== 'gpu') return;
    const { allocation } = this;
    const isWorthIt = 2 * size + SMALL_BYTES < allocation.size && this.partialReads++ < MOST_PARTIAL_READS;
    if (!isWorthIt || !this.holds(address, size)) return this.fetch(false);
    const start = address - (address % 4) - allocation.address;
    const span = this.hostBytes.subarray(start, start + wholeWords(size + (address % 4)));
    this.context.gpu.read(this.home.buffer, this.offset + start, span);
    this.context.run.allocations.setWritten(allocation, address, size, true);
  }

  replaceRange(address: number, size: number): void {
    if (address === this.allocation.address && size >= this.allocation.size) this.discard();
    else this.fetch(true);
  }

  copyTo(allocation: Allocation, targetAddress: number, address: number, size: number): boolean {
    const isAligned = (targetAddress | address | size) % 4 === 0;
    if (this.current !== 'gpu' || !isAligned || size === 0 || !this.holds(address, size)) return false;
    const target = this.context.admit(allocation);
    if (!target?.holds(targetAddress, size) || target.home === this.home) return false;
    if (size < allocation.size) target.upload();
    else target.uploaded();
    const from = { buffer: this.home.buffer, offset: address - this.home.start, size };
    this.context.gpu.copy(from, target.home.buffer, targetAddress - target.home.start);
    target.written(this.subnormals ?? false);
    return true;
  }

  /** A host that reads much is no longer watched, and is then assumed to write as well. */
  hostAccessed({ kind, address, size }: HostAccess): void {
    const { allocation } = this;
    if (kind === 'free' || address >= allocation.address + allocation.size || address + size <= allocation.address)
      return;
    this.fetch(kind === 'write' || ++this.watchedReads * BYTES_PER_WATCHED_READ > allocation.size);
  }

  /** Returns the bytes on the GPU, and lets those in linear memory count instead. */
  takeFromGpu(): Uint8Array {
    const bytes = new Uint8Array(wholeWords(this.allocation.size));
    this.context.gpu.read(this.home.buffer, this.offset, bytes);
    this.discard();
    return bytes.subarray(0, this.allocation.size);
  }

  /** The bytes on the GPU no longer count. */
  discard(): void {
    this.current = 'host';
    this.subnormals = undefined;
    this.unwatch?.();
    this.unwatch = undefined;
  }

  private holds(address: number, size: number): boolean {
    return address >= this.allocation.address && address + size <= this.allocation.address + this.allocation.size;
  }
}
