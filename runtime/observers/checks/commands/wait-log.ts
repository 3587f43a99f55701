import type { SourceLocation } from '../../../base/source-location';
import type { RelatedLocation } from '../../../findings/finding';
import type { Observer } from '../../../run/observers';
import type { Run } from '../../../run/run';
import { commandName, lineName, noteAt } from '../wording';
import type { CommandNode, CommandOrder } from './command-order';

type Subject = Parameters<NonNullable<Observer['waitCalled']>>[0];

interface Wait {
  readonly on: Subject;
  readonly at: SourceLocation;
  /** How many commands had been submitted. */
  readonly submitted: number;
}

const REMEMBERED = 32;

/** The latest calls of `wait`. Where a wait is missing, one of them was often meant to be it. */
export class WaitLog implements Observer {
  private readonly waits: Wait[] = [];

  constructor(
    private readonly run: Pick<Run, 'host'>,
    private readonly order: CommandOrder,
  ) {}

  waitCalled(on: Subject): void {
    const wait = { on, at: this.run.host.location(), submitted: this.order.submitted };
    if (this.waits.push(wait) > REMEMBERED) this.waits.shift();
  }

  /** A note at the last wait that came after `missed` and before `next`, and yet did not cover it. */
  notesOn(missed: CommandNode, next?: CommandNode): RelatedLocation[] {
    const wait = this.waits.findLast(
      ({ submitted }) => submitted >= missed.serial && submitted < (next?.serial ?? Infinity),
    );
    if (!wait) return [];
    const { on, at } = wait;
    const name = `${commandName(missed.command)} from ${lineName(missed.command.submittedAt, at)}`;
    if ('queue' in on) return noteAt(at, `this waits for another queue than that of ${name}`);
    if (on.events.length === 0) return noteAt(at, `this waits for no command: no event here is that of ${name}`);
    const [first] = on.events;
    const others =
      on.events.length > 1
        ? 'other commands, and those do'
        : `${commandName(first)} from ${lineName(first.submittedAt, at)}, and that does`;
    return noteAt(at, `this waits only for ${others} not depend on ${name}`);
  }
}
