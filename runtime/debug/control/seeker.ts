import type { SteppedLaunch, WorkItem } from '../../engine/cpu/stepping';
import type { Place } from '../protocol';
import { orRefusal, Refusal } from '../refusal';
import { WorkItemIds } from '../places/work-item-ids';
import type { GroupRunner, Outcome } from '../stepping/group-runner';
import { enter, gatherAt, gatherOnLine, goBeyond } from '../stepping/group-steps';
import type { LaunchCursor } from './launch-cursor';
import type { Milestone, Remainder } from '../stepping/milestones';
import type { Halt } from '../places/motion';

/** Takes a launch to a line of any of its work-items, forwards or backwards, past breakpoints. */
export class Seeker {
  constructor(
    private readonly stepped: SteppedLaunch,
    private readonly cursor: LaunchCursor,
    private readonly pauseWanted: () => boolean,
  ) {}

  /** Gathers another group at the same statement in the same round. Where `item` never comes there, a remark says so. */
  focusOn(group: number, item: number, milestone: Milestone | undefined): Outcome {
    return this.from(group, (runner) => {
      if (!milestone) return this.stopAtStart(runner, item);
      const { position, rounds } = milestone;
      const { name } = runner.idsOf(runner.items[item]);
      const outcome = gatherAt(runner, milestone, runner.items[item]);
      if (typeof outcome === 'object') return this.beyond(runner, outcome, milestone);
      const notRun = `Line ${position.line} is not run by ${name}`;
      const notNow = `${notRun}${rounds.length > 0 ? ' in this round' : ''}.`;
      if (outcome === 'stuck') return { reason: 'goto', item, remark: notNow };
      runner.rewind(0);
      const first = gatherOnLine(runner, position, ({ index }) => index === item);
      if (typeof first !== 'object') return this.stopAtStart(runner, item, `${notRun}.`);
      return first.reason === 'goto' && rounds.length > 0
        ? { ...first, remark: `${notNow} This is its first time there.` }
        : first;
    });
  }

  goTo(place: Place): Outcome {
    const wanted = orRefusal(() => place.globalId && new WorkItemIds(this.stepped.view.launch, 0, 0).choose(place));
    if (wanted instanceof Refusal) return this.from(0, (runner) => this.stopAtStart(runner, 0, wanted.message));
    const first = wanted?.group ?? 0;
    const times = place.reentry ?? place.visit ?? 1;
    for (let group = first; group < (wanted ? first + 1 : this.stepped.groupCount); group++) {
      const visits = new Map<WorkItem, number>();
      const arrived = (item: WorkItem): boolean => {
        visits.set(item, (visits.get(item) ?? 0) + 1);
        return (!wanted || item.index === wanted.item) && visits.get(item) === times;
      };
      const outcome = this.from(group, (runner) => gatherOnLine(runner, place, arrived));
      if (typeof outcome === 'object') return this.beyond(this.cursor.runner!, outcome, place);
    }
    const often = times > 1 ? ` ${times} times` : '';
    const remark = `Line ${place.line} is not run${often} by ${wanted?.name ?? 'any work-item'}.`;
    return this.from(first, (runner) => this.stopAtStart(runner, wanted?.item ?? 0, remark));
  }

  private beyond(runner: GroupRunner, halt: Halt, remainder: Remainder): Halt {
    return (halt.reason === 'goto' && goBeyond(runner, runner.items[halt.item!], remainder)) || halt;
  }

  private stopAtStart(runner: GroupRunner, item: number, remark?: string): Outcome {
    runner.rewind(0);
    const outcome = enter(runner, item, 'ignore');
    return typeof outcome === 'object' && outcome.reason !== 'step' ? outcome : { reason: 'goto', item, remark };
  }

  /** Gives `move` the group at its start, whether it has run or not, unless a pause or a fault comes first. */
  private from(group: number, move: (runner: GroupRunner) => Outcome): Outcome {
    const { cursor } = this;
    if (group < cursor.nextGroup) return move(cursor.reopen(group));
    const present = cursor.runner?.advance({ breakpoints: 'ignore' });
    if (typeof present === 'object') return present;
    cursor.skipTo(group, this.pauseWanted);
    if (cursor.nextGroup === group) return move(cursor.open());
    enter(cursor.open(), 0, 'ignore');
    return { reason: 'pause' };
  }
}
