import type { Observer } from '../../../run/observers';
import type { Run } from '../../../run/run';
import { lifetimeOf, lineKey } from '../subjects';
import { counted, findingAt, isUsm } from '../wording';

/** Warns of USM that is still allocated when the program ends. */
export class LeakChecker implements Observer {
  constructor(private readonly run: Run) {}

  programEnded(): void {
    const { allocations, findings, host } = this.run;
    const leaked = allocations.live().filter(isUsm);
    for (const allocation of leaked.sort((a, b) => a.id - b.id)) {
      const at = allocation.createdAt ?? host.location();
      findings.reportSymptom(`leak ${lineKey(at)}`, [lifetimeOf(allocation)], () =>
        findingAt('leak', at, {
          message: `this ${allocation.kind.slice('usm-'.length)} allocation of ${counted(allocation.size, 'byte')} is never freed`,
          hint: 'Call `sycl::free(pointer, queue)` after waiting for the last command that uses it.',
        }),
      );
    }
  }
}
