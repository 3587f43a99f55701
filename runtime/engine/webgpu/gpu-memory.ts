// Gives allocations their places on the GPU: a buffer each, or a part of the heap.
import type { HostAccess } from '../../run/host-process';
import type { Allocation } from '../../base/allocation';
import type { Run } from '../../run/run';
import { NeedsCpu } from '../../compiler/wgsl/analysis/obstacles';
import type { GpuConnection } from './connection';
import { type Home, Resident, type ResidentContext, wholeWords } from './resident';

/** Neighbours in the heap move together if no more than this lies between them, and none of them is larger. */
const NEIGHBOURLY_BYTES = 1 << 14;
/** The heap has room for this share more than it needs, so that it seldom moves. */
const HEAP_SPARE = 0.25;

const endOf = ({ address, size }: Allocation): number => address + wholeWords(size);
const megabytes = (bytes: number): string => `${Math.ceil(bytes / 2 ** 20)} MiB`;

export class GpuMemory implements ResidentContext {
  private readonly residents = new Map<Allocation, Resident>();
  /** The one buffer through which a kernel reaches any number of allocations, by their addresses. */
  private heap?: Home;

  constructor(
    readonly run: Run,
    readonly gpu: GpuConnection,
  ) {}

  /** Puts the allocation in a buffer of its own. */
  separate(allocation: Allocation): Resident {
    const resident = this.residents.get(allocation);
    if (resident && !resident.home.shared) return resident;
    const size = wholeWords(allocation.size);
    this.checkSize(size, 'an allocation');
    return this.settle(allocation, {
      buffer: this.gpu.createBuffer(size),
      start: allocation.address,
      size,
      shared: false,
    });
  }

  /** Puts the allocations, which are in the order of their addresses, in the heap. */
  gather(allocations: readonly Allocation[]): { home: Home; residents: Resident[] } {
    const [start, end] = allocations.length > 0 ? [allocations[0].address, endOf(allocations.at(-1)!)] : [0, 4];
    this.checkSize(end - start, 'allocations that must share one buffer');
    const old = this.heap;
    if (old && start >= old.start && end <= old.start + old.size) {
      return { home: old, residents: allocations.map((allocation) => this.settle(allocation, old)) };
    }
    const size = wholeWords(Math.min((end - start) * (1 + HEAP_SPARE), this.gpu.adapter.limits.bindingBytes));
    const home = { buffer: this.gpu.createBuffer(size), start, size, shared: true };
    const residents = allocations.map((allocation) => this.settle(allocation, home));
    for (const left of this.residents.values()) if (left.home === old) this.evict(left);
    if (old) this.gpu.destroyBuffer(old.buffer);
    this.heap = home;
    return { home, residents };
  }

  /** A list or a tree has thousands of small allocations, so runs of neighbours go up in one write. All share a buffer. */
  upload(residents: readonly Resident[]): void {
    if (residents.every(({ current }) => current !== 'host')) return;
    const wanted = new Set(residents);
    for (const run of this.runsBeside(residents[0], 'host')) {
      if (!run.some((resident) => wanted.has(resident))) continue;
      const [{ home, offset, allocation }] = run;
      this.gpu.write(
        home.buffer,
        offset,
        this.run.host.memory.bytes.subarray(allocation.address, endOf(run.at(-1)!.allocation)),
      );
      for (const resident of run) resident.uploaded();
    }
  }

  download(resident: Resident): void {
    const { home } = resident;
    const run = this.runsBeside(resident, 'gpu').find((each) => each.includes(resident))!;
    const [{ offset, allocation }] = run;
    // Whatever lies between neighbours in linear memory is the host's own.
    const bytes =
      run.length > 1 ? new Uint8Array(endOf(run.at(-1)!.allocation) - allocation.address) : resident.hostBytes;
    this.gpu.read(home.buffer, offset, bytes);
    for (const each of run) {
      if (run.length > 1) each.hostBytes.set(bytes.subarray(each.offset - offset).subarray(0, each.hostBytes.length));
      each.downloaded();
    }
  }

  admit(allocation: Allocation): Resident | undefined {
    const staysOnDevice = !allocation.freed && allocation.kind !== 'usm-host' && allocation.kind !== 'usm-shared';
    const fits = wholeWords(allocation.size) <= this.gpu.adapter.limits.bindingBytes;
    return staysOnDevice && fits ? (this.residents.get(allocation) ?? this.separate(allocation)) : undefined;
  }

  hostAccessed(access: HostAccess): void {
    const allocation = this.run.allocations.find(access.address);
    if (allocation) this.residents.get(allocation)?.hostAccessed(access);
  }

  release(allocation: Allocation): void {
    const resident = this.residents.get(allocation);
    if (!resident) return;
    resident.discard();
    if (!resident.home.shared) this.gpu.destroyBuffer(resident.home.buffer);
    this.residents.delete(allocation);
    allocation.remote = undefined;
  }

  private evict(resident: Resident): void {
    if (resident.current === 'gpu') this.separate(resident.allocation);
    else this.release(resident.allocation);
  }

  private settle(allocation: Allocation, home: Home): Resident {
    let resident = this.residents.get(allocation);
    if (!resident) {
      this.residents.set(allocation, (resident = new Resident(allocation, home, this)));
      allocation.remote = resident;
    } else if (resident.home !== home) {
      const from = { buffer: resident.home.buffer, offset: resident.offset, size: wholeWords(allocation.size) };
      if (resident.current !== 'host') this.gpu.copy(from, home.buffer, allocation.address - home.start);
      if (!resident.home.shared) this.gpu.destroyBuffer(resident.home.buffer);
      resident.home = home;
    }
    return resident;
  }

  /** Of the residents that share this one's buffer, the runs of close neighbours that are current only on one side. */
  private runsBeside(one: Resident, current: Resident['current']): Resident[][] {
    if (!one.home.shared) return [[one]];
    const residents = [...this.residents.values()]
      .filter(({ home }) => home === one.home)
      .sort((a, b) => a.offset - b.offset);
    const runs: Resident[][] = [];
    residents.forEach((resident, index) => {
      if (resident.current !== current) return;
      const previous: Resident | undefined = residents[index - 1];
      const joins =
        previous?.current === current && endOf(resident.allocation) - previous.allocation.address <= NEIGHBOURLY_BYTES;
      if (joins) runs.at(-1)!.push(resident);
      else runs.push([resident]);
    });
    return runs;
  }

  private checkSize(size: number, what: string): void {
    const { bindingBytes } = this.gpu.adapter.limits;
    if (size <= bindingBytes) return;
    throw new NeedsCpu(`it needs ${megabytes(size)} for ${what}, and the adapter allows ${megabytes(bindingBytes)}`);
  }
}
