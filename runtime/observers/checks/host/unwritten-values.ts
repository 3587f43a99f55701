import type { Allocation } from '../../../base/allocation';
import { MOST_HOST_SHADOW } from '../../../compiler/abi/host-layout';
import type { ByteRange, Command } from '../../../run/command';
import type { Observer } from '../../../run/observers';
import type { Run } from '../../../run/run';
import type { UnwrittenOrigin } from '../../../run/unwritten-origins';
import { elementName } from '../element-names';
import { contentsOf, lineKey } from '../subjects';
import { blindCopies, causeOf, reductionsInto, UNSPECIFIED_VALUE } from '../unwritten-words';
import { type Explanation, findingAt } from '../wording';
import { hostAccessorAt, hostViewOf } from './host-variables';

const RESULT_HINT =
  "New memory does not start at zero. Check that the kernel's range and indices reach every element, and that what it copies there has a value.";

/** Has unwritten bytes followed through host code, and reports `uninitialized-read` where that uses them. */
export class UnwrittenValueChecker implements Observer {
  private readonly errorsBefore = new WeakMap<Allocation, number>();

  constructor(private readonly run: Run) {
    const { hostShadows } = run.allocations;
    hostShadows.following = true;
    hostShadows.onExhausted = () => {
      hostShadows.onExhausted = undefined;
      run.output.note(
        `Unwritten values are followed in up to ${MOST_HOST_SHADOW >> 20} MiB of shared and host USM, and as much ` +
          'other host memory. This program has more, and the rest counts as written.',
      );
    };
  }

  allocated(allocation: Allocation): void {
    if (allocation.shadow) this.errorsBefore.set(allocation, this.run.findings.errors);
  }

  commandStarted({ action, submittedAt }: Command): void {
    if (action.kind === 'kernel' || action.kind === 'copy') this.run.allocations.noticeUnwrittenCopies();
    for (const { address, declaredAt } of (action.kind === 'kernel' && action.reductions) || []) {
      const allocation = this.run.allocations.find(address);
      if (allocation) reductionsInto.set(allocation, declaredAt);
    }
    if (action.kind !== 'copy' || action.sources.length !== 1) return;
    const blank = this.whollyUnwritten(action.sources[0]);
    if (blank && !blindCopies.has(blank)) blindCopies.set(blank, submittedAt);
  }

  hostUsedUnwritten({ address, size }: ByteRange, numbered: UnwrittenOrigin, isCopy: boolean): void {
    const { allocations, findings, host } = this.run;
    const holder = allocations.find(address);
    // The allocations of one line share a number.
    const origin = numbered.kind === 'usm' && holder && !isCopy ? { ...numbered, allocation: holder } : numbered;
    const from = 'allocation' in origin ? origin.allocation : undefined;
    const key = `uninitialized-read ${lineKey(origin.at)}`;
    // A faulty kernel leaves gaps in its results, which are no second mistake.
    if (from && findings.errors !== this.errorsBefore.get(from)) return;
    findings.reportSymptom(key, from ? [contentsOf(from)] : [], () =>
      findingAt('uninitialized-read', host.location(), this.explain({ address, size }, origin, isCopy, from)),
    );
  }

  private explain(
    { address, size }: ByteRange,
    origin: UnwrittenOrigin,
    isCopy: boolean,
    from?: Allocation,
  ): Explanation {
    const { allocations, host } = this.run;
    const holder = allocations.find(address);
    const view = hostAccessorAt(host, address) ?? hostViewOf(host, holder, address);
    const name = view ? elementName(view, holder, address, size) : 'a value';
    const { related, hint } = causeOf(origin, from && allocations.inherited.get(from));
    const source = {
      shuffle: `which depends on ${UNSPECIFIED_VALUE}`,
      buffer: 'which comes from a part of a buffer that nothing has written',
      usm:
        holder && !isCopy
          ? 'which nothing has written'
          : `which comes from a part of ${from?.kind === 'usm-device' ? 'device memory' : 'a USM allocation'} that nothing has written`,
      variable: isCopy ? 'which is copied from a variable that nothing has written' : 'which nothing has written',
      heap: isCopy ? 'which is copied from memory that nothing has written' : 'which nothing has written',
    }[origin.kind];
    const isResult = (origin.kind === 'buffer' || origin.kind === 'usm') && !from?.discardedAt;
    return {
      message: `the host uses ${name}, ${source}`,
      related,
      hint: [isResult ? RESULT_HINT : '', hint].join(' ').trim(),
    };
  }

  private whollyUnwritten({ address, size }: ByteRange): Allocation | UnwrittenOrigin | undefined {
    const { allocations } = this.run;
    const allocation = allocations.find(address);
    if (allocation) return allocations.isWhollyUnwritten(allocation) ? allocation : undefined;
    const sample = (offset: number): UnwrittenOrigin | undefined => allocations.hostShadows.find(address + offset, 1);
    return sample(0) && sample(size >>> 1) && sample(size - 1);
  }
}
