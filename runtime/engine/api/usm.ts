import type { Allocation } from '../../base/allocation';
import type { USM_KINDS } from '../../compiler/abi/enums';
import type { Run } from '../../run/run';
import { fileNameOf, type SourceLocation } from '../../base/source-location';

export interface UsmOwner {
  readonly context: number;
  readonly device: number;
}

/** The allocations of `sycl::malloc`, and the context and device of each. */
export class UnifiedMemory {
  private hasRefused = false;

  constructor(
    private readonly run: Run,
    private readonly runPending: () => void,
  ) {}

  /** Returns 0 when there is no memory. */
  allocate(kind: (typeof USM_KINDS)[number], size: number, alignment: number, owner: UsmOwner): number {
    const createdAt = this.run.host.location();
    const allocation = this.run.allocations.allocate({
      kind,
      size,
      alignment,
      createdAt,
      owner,
      shadowed: kind === 'usm-device' || this.run.allocations.hostShadows.hasRoomFor(size),
    });
    if (!allocation) return this.refuse(size, createdAt);
    return allocation.address;
  }

  free(address: number, context: number): void {
    const found = this.run.allocations.find(address);
    const allocation = found?.owner ? found : undefined;
    const problem = allocation ? this.problemWithFree(allocation, address, context) : 'foreign';
    this.run.observers.publish('freeRequested', address, allocation, problem);
    if (!allocation || problem) return;
    // Commands submitted earlier would otherwise seem to use the memory after its free.
    this.runPending();
    this.run.allocations.free(allocation, this.run.host.location());
  }

  /** The live allocation of this context that `address` points into. */
  find(address: number, context: number): { allocation: Allocation; device: number } | undefined {
    const allocation = this.run.allocations.find(address);
    const owner = allocation?.owner;
    if (owner?.context !== context || !allocation || allocation.freed) return undefined;
    const inside = address >= allocation.address && address < allocation.address + allocation.size;
    return inside ? { allocation, device: owner.device } : undefined;
  }

  /** Few programs test for null, and the fault that follows does not say where it came from. */
  private refuse(size: number, { file, line }: SourceLocation): 0 {
    const what = `The USM allocation of ${Math.ceil(size / 2 ** 20)} MiB at ${fileNameOf(file)}:${line} returns null`;
    if (!this.hasRefused) this.run.output.note(`${what}: the host and the device share 4 GiB. Try a smaller size.`);
    this.hasRefused = true;
    return 0;
  }

  private problemWithFree(
    allocation: Allocation,
    address: number,
    context: number,
  ): 'interior' | 'double' | 'wrong-context' | undefined {
    if (address !== allocation.address) return 'interior';
    if (allocation.freed) return 'double';
    return allocation.owner!.context === context ? undefined : 'wrong-context';
  }
}
