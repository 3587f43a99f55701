import type { KernelFault } from '../../cpu/events';
import type { AllocationKind } from '../../memory/allocation';
import { kernelElementName } from '../host/host-variables';
import { barriersOf, contentsOf, lineKey, readsAt } from '../subjects';
import { allocationNotes, type Explanation, noteAt } from '../wording';
import { FaultChecker } from './fault-checker';

type Uninitialized = Extract<KernelFault, { kind: 'uninitialized' }>;

const USES = { branch: 'decides a branch', address: 'decides an address', computation: 'goes into a result' };
const VARIABLE_HINT = 'Give the variable a value where it is declared.';
const USM_HINT = 'USM does not start at zero. Write it first, with `queue::memcpy`, `queue::fill` or a kernel.';
const REDUCTION_HINT =
  "A reduction combines its result with the variable's old value. Set that first, or pass " +
  '`sycl::property::reduction::initialize_to_identity{}`.';
const HINTS: Partial<Record<AllocationKind, string>> = {
  local:
    'Local memory does not start at zero. Let the work-items write it, then call `sycl::group_barrier` before reading.',
  buffer:
    'A buffer made from a range alone has no values yet, and `no_init` discards the old ones. ' +
    'Write the elements first, or drop `no_init`.',
  'usm-device': USM_HINT,
  'usm-shared': USM_HINT,
  'usm-host': USM_HINT,
};

/** Reports `uninitialized-read`, once for each variable or allocation. */
export class UninitializedChecker extends FaultChecker {
  /** A fault that repeats for every work-item should cost little. */
  private last?: { readonly fault: Uninitialized; readonly key: string; readonly subjects: string[] };

  kernelFault(fault: KernelFault): void {
    if (fault.kind !== 'uninitialized') return;
    const { allocation, variable, position } = fault;
    const previous = this.last?.fault;
    if (
      !this.last ||
      previous?.position !== position ||
      previous?.allocation !== allocation ||
      previous?.variable?.declaredAt !== variable?.declaredAt
    ) {
      this.last = { fault, ...this.identify(fault) };
    }
    this.report('uninitialized-read', fault, () => this.explain(fault), this.last);
  }

  private identify({ allocation, variable, position, readAt, group }: Uninitialized): {
    key: string;
    subjects: string[];
  } {
    const read = readsAt(readAt ?? position);
    const line = `uninitialized ${lineKey(position)}`;
    // Our headers' memory only passes on a value of the user's, which a finding with a name describes better.
    if (allocation?.kind === 'temporary') return { key: line, subjects: [line, read] };
    this.run.findings.explain(line);
    const key = `uninitialized-read ${lineKey(variable?.declaredAt ?? allocation?.createdAt ?? readAt ?? position)}`;
    if (!allocation || allocation.kind === 'private') return { key, subjects: [] };
    return { key, subjects: [read, contentsOf(allocation), barriersOf(this.view.launch, group)] };
  }

  private explain(fault: Uninitialized): Explanation {
    const { allocation, address, variable, readAt, position } = fault;
    if (allocation?.kind === 'temporary') {
      return {
        message: 'a value that nothing has written is passed to this group algorithm or reduction',
        hint: "Every work-item's value is used. Give those with nothing to add the operation's identity, such as 0 for a sum.",
      };
    }
    let name = variable ? `\`${variable.name}\`` : 'a value';
    if (allocation && address !== undefined) {
      name = kernelElementName(this.run.host, this.view, allocation, address - fault.item * allocation.stride, 1);
    }
    return {
      message: `${this.culprit(fault)} reads ${name}, which nothing has written, and the value ${USES[fault.use]}`,
      related: [
        ...(lineKey(readAt) === lineKey(position) ? [] : noteAt(readAt, 'the value is read here')),
        ...(variable?.declaredAt
          ? noteAt(variable.declaredAt, `\`${variable.name}\` is declared here`)
          : allocationNotes(allocation)),
      ],
      hint: this.inReduction ? REDUCTION_HINT : ((allocation && HINTS[allocation.kind]) ?? VARIABLE_HINT),
    };
  }
}
