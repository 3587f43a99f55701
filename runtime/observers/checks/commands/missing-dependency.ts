import type { Finding, RelatedLocation } from '../../../findings/finding';
import { globalIdOf } from '../../../compiler/kernel/launch';
import type { Observer } from '../../../run/observers';
import type { Run } from '../../../run/run';
import { hostElementName, kernelElementName } from '../host/host-variables';
import { contentsOf, lineKey, readsAt, resultsOf } from '../subjects';
import { commandName, findingAt, lineName, noteAt } from '../wording';
import type { Touch } from './access-history';
import type { Overlap } from './footprints';
import type { WaitLog } from './wait-log';

export function verbOf({ kind }: Touch): string {
  return kind.endsWith('read') ? 'reads' : 'writes';
}

/** Where a command is submitted, unless that is also the line of the touch. */
export function submissionNotes({ node: { command }, at }: Touch): RelatedLocation[] {
  if (lineKey(command.submittedAt) === lineKey(at)) return [];
  return noteAt(command.submittedAt, `${commandName(command)} is submitted here`);
}

export function touchNotes(touch: Touch): RelatedLocation[] {
  const note = noteAt(touch.at, `${commandName(touch.node.command)} ${verbOf(touch)} it here`);
  return [...note, ...submissionNotes(touch)];
}

function describe(
  run: Pick<Run, 'host'>,
  log: WaitLog,
  { earlier, later, allocation, address, access }: Overlap,
): Finding {
  const [first, second] = [earlier.node.command, later.node.command];
  const element =
    access && allocation
      ? kernelElementName(run.host, access.view, allocation, address, access.size)
      : hostElementName(run.host, allocation, address);
  const rival =
    lineKey(first.submittedAt) === lineKey(second.submittedAt)
      ? 'an earlier submission from the same line'
      : `${commandName(first)} at ${lineName(earlier.at, later.at)}`;
  const edge = 'Pass the event of the first command to the second, as an argument or through `handler::depends_on`';
  return findingAt('missing-dependency', later.at, {
    message:
      `${commandName(second)} ${verbOf(later)} ${element}, which ${rival} ${verbOf(earlier)}; ` +
      'nothing orders the two commands, so they may run in either order or at once',
    related: [...submissionNotes(later), ...touchNotes(earlier), ...log.notesOn(earlier.node, later.node)],
    hint:
      first.queue === second.queue
        ? `${edge}, or create the queue with \`sycl::property::queue::in_order()\`.`
        : `${edge}. They are on different queues, and even an in-order queue orders only its own commands.`,
    workItem: access && globalIdOf(access.view.launch, access.group, access.item),
  });
}

/** Reports `missing-dependency`, once for each place that submits a command with too few edges. */
export class DependencyChecker implements Observer {
  private keys = new WeakMap<Touch, string>();

  constructor(
    private readonly run: Pick<Run, 'findings' | 'host'>,
    private readonly log: WaitLog,
  ) {}

  /** A replay has forgotten what was explained. */
  launchStarted(): void {
    this.keys = new WeakMap();
  }

  report(seen: Overlap): void {
    // Under another schedule the newer command may have run first. It is still the one that lacks the edge.
    const isSwapped = seen.earlier.node.serial > seen.later.node.serial;
    const overlap = isSwapped ? { ...seen, earlier: seen.later, later: seen.earlier, access: undefined } : seen;
    const { later, earlier, allocation, access } = seen;
    let key = isSwapped ? undefined : this.keys.get(later);
    if (key === undefined) {
      key = `missing-dependency ${lineKey(overlap.later.node.command.submittedAt)}`;
      if (!isSwapped) this.keys.set(later, key);
      const reads = [earlier, later].filter(({ kind }) => kind !== 'write').map(({ at }) => readsAt(at));
      this.run.findings.explain(
        ...reads,
        ...(allocation ? [contentsOf(allocation)] : []),
        ...(access ? resultsOf(access.view) : []),
      );
    }
    this.run.findings.report(key, () => describe(this.run, this.log, overlap));
  }
}
