import type { Allocation } from '../memory/allocation';
import type { Observer } from '../observers';
import type { Run } from '../run';

/** Warns of USM that is still allocated when the program ends. */
export class LeakChecker implements Observer {
  constructor(private readonly run: Run) {}

  programEnded(): void {
    for (const allocation of this.run.allocations.live()) {
      if (allocation.kind.startsWith('usm-')) this.report(allocation);
    }
  }

  private report({ createdAt = this.run.host.location(), size }: Allocation): void {
    this.run.findings.report(`leak ${createdAt.file}:${createdAt.line}:${createdAt.column}`, () => ({
      ...createdAt,
      code: 'leak',
      severity: 'warning',
      message: `this allocation of ${size} bytes is never freed`,
      related: [],
      hint: 'Call `sycl::free(pointer, queue)` once the last command that uses it has been waited for.',
    }));
  }
}
