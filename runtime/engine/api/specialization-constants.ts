import type { Allocation } from '../../base/allocation';
import type { LinearMemory } from '../../base/linear-memory';
import { SyclError } from './sycl-error';

const HEADER_SIZE = 16;
/** The kernel captures the table's address, so constants that are set after its launch must fit in what is spare. */
const SPARE_BYTES = 4096;

const entrySize = (value: Uint8Array): number => HEADER_SIZE * (1 + Math.ceil(value.length / HEADER_SIZE));

/**
 * The constants that a command group sets, and the table in which `sycl::kernel_handler` looks them up.
 * An entry is its key, its length in words, padding and the value. A key of 0 ends the table.
 */
export class SpecializationConstants {
  readonly values = new Map<number, Uint8Array>();
  private table?: Allocation;

  /** The table's address. `allocate` must return zeroed memory. */
  reserveTable(allocate: (size: number) => Allocation): number {
    this.table ??= allocate(this.size + SPARE_BYTES);
    return this.table.address;
  }

  writeTable(memory: LinearMemory): void {
    if (!this.table) return;
    if (this.size > this.table.size) {
      throw new SyclError('invalid', 'set specialization constants this large before launching the kernel');
    }
    let at = this.table.address;
    for (const [key, value] of this.values) {
      memory.view.setUint32(at, key, true);
      memory.view.setUint32(at + 4, entrySize(value) / 4, true);
      memory.bytes.set(value, at + HEADER_SIZE);
      at += entrySize(value);
    }
  }

  private get size(): number {
    return [...this.values.values()].reduce((size, value) => size + entrySize(value), HEADER_SIZE);
  }
}
