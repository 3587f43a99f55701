import type { Observer } from '../../observers';
import { ProgramStop, type Run } from '../../run';
import { lineKey } from '../subjects';
import { counted, findingAt } from '../wording';

/** Reports an index beyond one dimension of a host accessor. */
export class HostSubscriptChecker implements Observer {
  constructor(private readonly run: Run) {}

  hostSubscriptFault(dimension: number, index: number, extent: number): void {
    const at = this.run.host.location();
    this.run.findings.report(`out-of-bounds ${lineKey(at)}`, () =>
      findingAt('out-of-bounds', at, {
        message: `the host uses index ${index | 0} in dimension ${dimension} of an accessor that has ${counted(extent, 'element')} there`,
        hint: "Keep each index below the accessor's `get_range()`. The indices of a ranged accessor count from its offset.",
      }),
    );
    throw new ProgramStop();
  }
}
