import type { HostAccess } from '../../../run/host-process';
import type { Observer } from '../../../run/observers';
import { ProgramStop, type Run } from '../../../run/run';
import { lineKey } from '../subjects';
import { counted, findingAt } from '../wording';

/** Reports an index beyond one dimension of a host accessor. */
export class HostSubscriptChecker implements Observer {
  /** `&accessor[size]` is a common way to write an end pointer, so that element is a fault only if its line uses it. */
  private end?: { readonly address: number; readonly line: string; readonly stop: () => never; release(): void };

  constructor(private readonly run: Run) {}

  hostSubscriptFault(dimension: number, index: bigint, extent: number, address = 0): void {
    const stop = (): never => this.stop(dimension, index, extent);
    if (index !== BigInt(extent)) stop();
    this.end?.release();
    this.end = { address, line: lineKey(this.run.host.location()), stop, release: this.run.host.watch(address, 1) };
  }

  hostAccess({ kind, address }: HostAccess): void {
    const { end } = this;
    if (!end) return;
    if (lineKey(this.run.host.location()) !== end.line) {
      end.release();
      this.end = undefined;
    } else if (address === end.address && kind !== 'free') end.stop();
  }

  private stop(dimension: number, index: bigint, extent: number): never {
    const at = this.run.host.location();
    this.run.findings.report(`out-of-bounds ${lineKey(at)}`, () =>
      findingAt('out-of-bounds', at, {
        message: `the host uses index ${index} in dimension ${dimension} of an accessor that has ${counted(extent, 'element')} there`,
        hint: "Keep each index below the accessor's `get_range()`. The indices of a ranged accessor count from its offset.",
      }),
    );
    throw new ProgramStop();
  }
}
