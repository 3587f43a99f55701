import type { Allocation } from '../../../base/allocation';
import type { Observer } from '../../../run/observers';
import type { Run } from '../../../run/run';
import { lifetimeOf } from '../subjects';
import { allocationNotes, counted, type Explanation, reportAt } from '../wording';
import { hostViews } from './host-variables';

type Problem = NonNullable<Parameters<NonNullable<Observer['freeRequested']>>[2]>;

/** Reports `invalid-free`. */
export class FreeChecker implements Observer {
  constructor(private readonly run: Run) {}

  freeRequested(address: number, allocation: Allocation | undefined, problem?: Problem): void {
    if (!problem) return;
    reportAt(this.run.findings, 'invalid-free', this.run.host.location(), () => ({
      ...this.explain(address, allocation, problem),
      related: allocationNotes(allocation),
    }));
    if (allocation) this.run.findings.explain(lifetimeOf(allocation));
  }

  private explain(address: number, allocation: Allocation | undefined, problem: Problem): Explanation {
    const view = hostViews(this.run.host).find((candidate) => candidate.address === address);
    const name = view ? `\`${view.name}\`` : 'this pointer';
    switch (problem) {
      case 'double':
        return {
          message: `${name} is freed a second time`,
          hint: 'Free each allocation once. A copy of a pointer, or of an object that holds one, is the same allocation.',
        };
      case 'foreign':
        return {
          message: `\`sycl::free\` is given ${name}, which did not come from a USM allocation function`,
          hint: 'Pair `sycl::free` with `sycl::malloc_*` only, `delete` with `new`, and `std::free` with `std::malloc`.',
        };
      case 'interior':
        return {
          message: `${name} points ${counted(address - (allocation?.address ?? 0), 'byte')} into its allocation, not to the start`,
          hint: 'Keep the pointer that the allocation function returned, and free that.',
        };
      case 'wrong-context':
        return {
          message: `${name} is freed in another context than the one that it was allocated in`,
          hint: 'Pass `sycl::free` the queue or context that allocated the memory.',
        };
    }
  }
}
