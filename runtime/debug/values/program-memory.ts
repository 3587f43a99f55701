import type { Allocation } from '../../base/allocation';
import { STACK_TOP, UNWRITTEN_MARK } from '../../compiler/abi/host-layout';
import type { Run } from '../../run/run';
import type { Scheduler } from '../../engine/scheduler/scheduler';
import type { DebugMemory } from './value';

export type Space = 'private' | 'local' | 'global';

/** Constants and plain host memory count as private. */
export function spaceOfAllocation(allocation: Allocation | undefined): Space {
  if (allocation?.kind === 'local') return 'local';
  return !allocation || allocation.kind === 'private' || allocation.kind === 'constant' ? 'private' : 'global';
}

/** Memory as it is between launches. */
export function programMemory({ host, allocations }: Run, scheduler: Scheduler): DebugMemory {
  const write = (address: number, bytes: Uint8Array): void => {
    const allocation = allocations.find(address);
    allocation?.remote?.fetch(true);
    if (!allocation) allocations.hostShadows.markWritten(address, bytes.length);
    host.memory.bytes.set(bytes, address);
    if (allocation) allocations.setWritten(allocation, address, bytes.length, true);
  };
  /** A buffer whose copies agree must still have that so after a write to one of them. */
  const twinsOf = (address: number, size: number): number[] => {
    for (const buffer of scheduler.buffers()) {
      const copies = buffer.newestCopies(0, buffer.size);
      const written = copies.find((start) => start <= address && address + size <= start + buffer.size);
      if (written === undefined) continue;
      const writable = copies.filter(
        (start) => start === written || !buffer.ownedReadOnly || start !== buffer.ownedAddress,
      );
      return writable.map((start) => start + address - written);
    }
    return [address];
  };
  const isUnwrittenOnHost = (address: number, size: number): boolean => {
    if (address + size > host.memory.bytes.length) return false;
    // A variable that is certain to be set before it is read has a mark with no origin.
    const isSetLater = size >= 4 && address < STACK_TOP && host.memory.view.getUint32(address, true) === UNWRITTEN_MARK;
    return isSetLater || allocations.hostShadows.find(address, size) !== undefined;
  };
  return {
    linear: host.memory,
    allocationAt: (address) => allocations.find(address),
    isUninitialized(address, size) {
      const allocation = allocations.find(address);
      allocation?.remote?.fetch(false);
      if (!allocation) return isUnwrittenOnHost(address, size);
      if (address < allocation.address) return false;
      const rest = allocation.address + allocation.size - address;
      return allocations.isUninitialized(allocation, address, Math.min(size, rest));
    },
    write: (address, bytes) => twinsOf(address, bytes.length).forEach((each) => write(each, bytes)),
    buffer: (id) => scheduler.buffers().find((buffer) => buffer.id === id),
    command: (id) => scheduler.commands().find((command) => command.id === id),
  };
}
