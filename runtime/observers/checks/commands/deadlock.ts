import type { Observer } from '../../../run/observers';
import type { Run } from '../../../run/run';
import type { Command } from '../../../run/command';
import { commandName, type Explanation, lineName, noteAt, reportAt } from '../wording';

/** Reports `deadlock` on the host. */
export class DeadlockChecker implements Observer {
  constructor(private readonly run: Run) {}

  deadlocked(blocked: Command, holder: Command): void {
    reportAt(this.run.findings, 'deadlock', this.run.host.location(), () => this.explain(blocked, holder));
  }

  private explain(blocked: Command, holder: Command): Explanation {
    const line = lineName(holder.submittedAt, this.run.host.location());
    if (holder.action.kind !== 'host-accessor') {
      return {
        message: `this wait can never return: it is inside ${commandName(holder)} from ${line}, and needs that to finish`,
        related: noteAt(holder.submittedAt, `${commandName(holder)} is submitted here`),
        hint: 'Do not wait inside a host task. Make the task depend on what it needs, with `handler::depends_on`.',
      };
    }
    const alive = noteAt(
      holder.submittedAt,
      'the host accessor is created here, and holds the buffer until it is destroyed',
    );
    const hint = "End the host accessor's life first: put it in a block of its own, `{ ... }`.";
    if (blocked === holder || blocked.action.kind === 'host-accessor') {
      return {
        message: `this line waits for ever for a buffer that the host accessor from ${line} still holds`,
        related: alive,
        hint: `${hint} Two host accessors can share a buffer only if both are \`read_only\`.`,
      };
    }
    return {
      message: `this wait can never return: ${commandName(blocked)} needs a buffer that the host accessor from ${line} still holds`,
      related: [
        ...alive,
        ...noteAt(blocked.submittedAt, `${commandName(blocked)} is submitted here, and cannot start`),
      ],
      hint,
    };
  }
}
