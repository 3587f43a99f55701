import type { Finding } from '../../../findings/finding';
import type { HostAccess } from '../../../run/host-process';
import type { Allocation } from '../../../base/allocation';
import type { Run } from '../../../run/run';
import { hostElementName, hostMemoryName } from '../host/host-variables';
import { contentsOf, lineKey } from '../subjects';
import { commandName, findingAt, lineName } from '../wording';
import type { AccessHistory, Conflict } from './access-history';
import type { CommandNode, CommandOrder } from './command-order';
import { touchNotes, verbOf } from './missing-dependency';
import type { WaitLog } from './wait-log';

/** Reports `missing-wait`. */
export class WaitChecker {
  /** The wait that was last found missing would have covered every command up to this one. */
  private last = { submitted: 0, key: '' };

  constructor(
    private readonly run: Pick<Run, 'findings' | 'host'>,
    private readonly order: CommandOrder,
    private readonly history: AccessHistory,
    private readonly log: WaitLog,
  ) {}

  /** Whether a finding already asks for a wait that would cover it. */
  hasBlamed({ serial }: CommandNode): boolean {
    return serial <= this.last.submitted;
  }

  /** Every command that can run must have run. */
  check(access: HostAccess, allocation: Allocation | undefined): void {
    const kind = access.kind === 'read' ? 'read' : 'write';
    const conflict = this.history.unwaitedConflict(allocation, access.address, access.size, kind);
    if (!conflict) return;
    const { serial, command } = conflict.touch.node;
    if (serial > this.last.submitted) {
      this.last = { submitted: this.order.submitted, key: `missing-wait ${lineKey(command.submittedAt)}` };
    }
    if (allocation && access.kind === 'write') this.run.findings.explain(contentsOf(allocation));
    this.run.findings.report(this.last.key, () => this.describe(access, allocation, conflict));
  }

  private describe(
    { kind, size }: HostAccess,
    allocation: Allocation | undefined,
    { touch, address }: Conflict,
  ): Finding {
    const { host } = this.run;
    const { command } = touch.node;
    const here = host.location();
    const deed =
      kind === 'free'
        ? `${hostMemoryName(host, allocation, address)} ${allocation ? 'is freed' : 'is freed or goes out of scope'}`
        : `the host ${kind}s ${hostElementName(host, allocation, address, size)}`;
    const why = command.action.kind === 'kernel' ? 'Submitting a kernel' : `\`${command.label}\``;
    return findingAt('missing-wait', here, {
      message: `${deed} without a wait for ${commandName(command)} that ${verbOf(touch)} it at ${lineName(touch.at, here)}`,
      related: [...touchNotes(touch), ...this.log.notesOn(touch.node)],
      hint: `${why} returns before the work is done. Call \`wait()\` on its event, or on its queue, before this line.`,
    });
  }
}
