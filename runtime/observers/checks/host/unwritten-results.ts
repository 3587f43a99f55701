import type { HostAccess } from '../../../run/host-process';
import type { Allocation } from '../../../base/allocation';
import type { Observer } from '../../../run/observers';
import type { Run } from '../../../run/run';
import type { ByteRange } from '../../../run/command';
import { contains, overlap } from '../byte-ranges';
import { elementName } from '../element-names';
import { contentsOf, lineKey } from '../subjects';
import { allocationNotes, findingAt } from '../wording';
import { hostAccessorAt, hostViewOf } from './host-variables';

/** Host memory that a copy filled from device memory, of which some bytes had never been written. */
interface Arrival extends ByteRange {
  readonly from: Allocation;
  /** Absent where none of the bytes was written. */
  readonly shadow?: Uint8Array;
  /** Compiled library code may write unseen, so a byte that has changed counts as written. */
  readonly values: Uint8Array;
  readonly release: () => void;
}

/** Padding is unwritten too, and watching it slows down every read beside it. These bound the cost. */
const MAX_ARRIVALS = 16;
const MAX_BYTES = 16 << 20;
const MAX_HARMLESS_READS = 500_000;

const HINT = "Check that the kernel's range and indices reach every element.";

/** Reports `uninitialized-read` where the host uses a result that no kernel wrote. */
export class UnwrittenResultChecker implements Observer {
  private readonly arrivals = new Set<Arrival>();
  private readonly reportsBefore = new WeakMap<Allocation, number>();
  private readsLeft = MAX_HARMLESS_READS;

  constructor(private readonly run: Run) {}

  allocated(allocation: Allocation): void {
    if (allocation.shadow) this.reportsBefore.set(allocation, this.run.findings.reports);
  }

  hostBytesReplaced(target: number, size: number, source?: number): void {
    const { allocations, host } = this.run;
    this.forget((arrival) => overlap(arrival, { address: target, size }));
    if (source === undefined || size === 0 || this.readsLeft <= 0 || this.arrivals.size === MAX_ARRIVALS) return;
    const from = allocations.find(source);
    const span = from && allocations.unwrittenSpan(from, source, size);
    if (!span) return;
    const [address, length] = [target + span[0], Math.min(span[1] - span[0], MAX_BYTES)];
    this.arrivals.add({
      address,
      size: length,
      from,
      shadow: from.uniformly ? undefined : allocations.shadowOf(from, source + span[0], length).slice(),
      values: host.memory.bytes.slice(address, address + length),
      release: host.watch(address, length),
    });
  }

  hostAccess(access: HostAccess): void {
    for (const arrival of this.arrivals) {
      if (!overlap(arrival, access)) continue;
      if (access.used && this.isUnwritten(arrival, access)) this.report(arrival, access);
      // A host that writes here may be filling the gaps itself.
      else if (access.kind !== 'read') this.forget((each) => each === arrival);
      else if (--this.readsLeft === 0) this.forget(() => true);
    }
  }

  private isUnwritten(arrival: Arrival, { address, size }: ByteRange): boolean {
    const { bytes } = this.run.host.memory;
    for (let at = address; at < address + size; at++) {
      const offset = at - arrival.address;
      if (!contains(arrival, at) || arrival.shadow?.[offset] === 0 || arrival.values[offset] !== bytes[at])
        return false;
    }
    return true;
  }

  private report({ from }: Arrival, { address, size }: ByteRange): void {
    const { findings, host } = this.run;
    this.forget((arrival) => arrival.from === from);
    // A faulty kernel leaves gaps in its results, which are no second mistake.
    if (findings.reports !== this.reportsBefore.get(from)) return;
    const view = hostAccessorAt(host, address) ?? hostViewOf(host, undefined, address);
    const name = view ? elementName(view, undefined, address, size) : 'an element';
    const origin = from.kind === 'buffer' ? 'a buffer' : 'device memory';
    findings.reportSymptom(`uninitialized-read ${lineKey(from.createdAt)}`, [contentsOf(from)], () =>
      findingAt('uninitialized-read', host.location(), {
        message: `the host uses ${name}, which comes from a part of ${origin} that nothing has written`,
        related: allocationNotes(from),
        hint: from.kind === 'buffer' ? `${HINT} \`no_init\` discards the old values.` : HINT,
      }),
    );
  }

  private forget(unwanted: (arrival: Arrival) => boolean): void {
    for (const arrival of this.arrivals) {
      if (!unwanted(arrival)) continue;
      arrival.release();
      this.arrivals.delete(arrival);
    }
  }
}
