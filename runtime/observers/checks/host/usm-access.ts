import type { FindingCode } from '../../../findings/finding';
import type { HostAccess } from '../../../run/host-process';
import type { Allocation } from '../../../base/allocation';
import { RED_ZONE } from '../../../run/allocation-table';
import type { Observer } from '../../../run/observers';
import { ProgramStop, type Run } from '../../../run/run';
import type { Scheduler } from '../../../engine/scheduler/scheduler';
import { encloses } from '../byte-ranges';
import { extentOf } from '../element-names';
import { lineKey } from '../subjects';
import { allocationNotes, type Explanation, findingAt, isUsm } from '../wording';
import { hostElementName, hostMemoryName, hostViewOf } from './host-variables';

/** Reports host code that uses device memory, freed USM, or the bytes just outside a USM allocation. */
export class UsmAccessChecker implements Observer {
  private readonly releases = new Map<Allocation, (() => void)[]>();

  constructor(
    private readonly run: Run,
    private readonly scheduler: Scheduler,
    private readonly wants: (code: FindingCode) => boolean,
  ) {}

  allocated(allocation: Allocation): void {
    const { kind, address, size } = allocation;
    if (kind === 'usm-device' || kind === 'buffer') {
      if (this.wants('host-access-to-device-memory')) this.watch(allocation, address, size);
    } else if (isUsm(allocation) && this.wants('out-of-bounds')) {
      this.watch(allocation, address - RED_ZONE, RED_ZONE);
      this.watch(allocation, address + size, RED_ZONE);
    }
  }

  freed(allocation: Allocation): void {
    if (isUsm(allocation) && this.wants('use-after-free')) this.watch(allocation, allocation.address, allocation.size);
  }

  recycled(allocation: Allocation): void {
    for (const release of this.releases.get(allocation) ?? []) release();
    this.releases.delete(allocation);
  }

  hostAccess(access: HostAccess): void {
    const allocation = this.run.allocations.find(access.address);
    if (!allocation || access.kind === 'free' || access.size === 0) return;
    if (allocation.freed && isUsm(allocation)) {
      this.report('use-after-free', allocation, () => this.afterFree(access, allocation));
    } else if (allocation.kind === 'usm-device' || allocation.kind === 'buffer') {
      this.report('host-access-to-device-memory', allocation, () => this.wrongSide(access, allocation));
    } else if (isUsm(allocation) && this.wants('out-of-bounds')) {
      if (encloses(allocation, access)) return;
      this.report('out-of-bounds', allocation, () => this.outside(access, allocation));
      if (access.kind === 'write') throw new ProgramStop();
    }
  }

  private watch(allocation: Allocation, address: number, size: number): void {
    this.releases.set(allocation, [...(this.releases.get(allocation) ?? []), this.run.host.watch(address, size)]);
  }

  private report(code: FindingCode, allocation: Allocation, explain: () => Explanation): void {
    if (!this.wants(code)) return;
    this.run.findings.report(`${code} host ${lineKey(allocation.freedAt ?? allocation.createdAt)}`, () =>
      findingAt(code, this.run.host.location(), { related: allocationNotes(allocation), ...explain() }),
    );
  }

  private deed({ kind, address, size }: HostAccess, allocation: Allocation): string {
    return `the host ${kind}s ${hostElementName(this.run.host, allocation, address, size)}`;
  }

  private afterFree(access: HostAccess, allocation: Allocation): Explanation {
    return {
      message: `${this.deed(access, allocation)} after the memory was freed`,
      hint: 'Call `sycl::free` only after the last use.',
    };
  }

  private wrongSide(access: HostAccess, allocation: Allocation): Explanation {
    const usm = allocation.kind === 'usm-device';
    return {
      message: `${this.deed(access, allocation)}, but only the device can reach ${usm ? 'memory from `malloc_device`' : "an accessor's memory"}`,
      hint: usm
        ? 'Move the data with `queue::memcpy`, or allocate it with `sycl::malloc_shared`.'
        : this.scheduler.current
          ? "Give a host task's accessor a tag such as `sycl::read_write_host_task`."
          : 'Use the accessor inside the kernel. On the host, use a `sycl::host_accessor`.',
    };
  }

  private outside(access: HostAccess, allocation: Allocation): Explanation {
    const { host } = this.run;
    const { address, size } = allocation;
    const first = access.address < address ? access.address : Math.max(access.address, address + size);
    const extent = extentOf(hostViewOf(host, allocation, first), allocation);
    const deed = this.deed({ ...access, address: first, size: 1 }, allocation);
    return {
      message: `${deed}, but ${hostMemoryName(host, allocation, first)} has ${extent}`,
      hint: 'Check the index, and the size of the allocation: `malloc_shared<T>` counts elements, and plain `malloc_shared` counts bytes.',
    };
  }
}
