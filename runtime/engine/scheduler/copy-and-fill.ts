import type { Run } from '../../run/run';
import type { ByteRange } from '../../run/command';

/** Copies the bytes of `sources`, in order, to the start of `targets`. The two lists may be cut differently. */
export function copyRanges(run: Run, sources: readonly ByteRange[], targets: readonly ByteRange[]): void {
  let [target, filled] = [0, 0];
  for (const source of sources) {
    for (let taken = 0; taken < source.size;) {
      const { address, size } = targets[target];
      const count = Math.min(source.size - taken, size - filled);
      run.allocations.copy(address + filled, source.address + taken, count);
      taken += count;
      filled += count;
      if (filled === size) [target, filled] = [target + 1, 0];
    }
  }
}

export function fillRanges(run: Run, targets: readonly ByteRange[], pattern: Uint8Array): void {
  for (const { address, size } of targets) {
    if (size === 0) continue;
    const allocation = run.allocations.find(address);
    allocation?.remote?.replaceRange(address, size);
    if (!allocation) run.allocations.hostShadows.markWritten(address, size);
    const bytes = run.host.memory.bytes.subarray(address, address + size);
    bytes.set(pattern.subarray(0, bytes.length));
    for (let filled = pattern.length; filled < size; filled *= 2) bytes.copyWithin(filled, 0, filled);
    if (!allocation) continue;
    run.allocations.setWritten(allocation, address, size, true);
    if (run.allocations.hostShadows.find(address, pattern.length))
      run.allocations.takeFromHost(allocation, address, address, size);
  }
}
