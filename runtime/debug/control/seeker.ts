import type { SteppedLaunch, WorkItem } from '../../cpu/stepping';
import type { Position } from '../../kernel/ir';
import type { Place } from '../pictures';
import { Refusal } from '../refusal';
import { WorkItemIds } from '../work-item-ids';
import type { GroupRunner, Outcome } from './group-runner';
import { enter, gatherOnLine } from './group-steps';
import type { LaunchCursor } from './launch-cursor';

/** Takes a launch to a line of any of its work-items, forwards or backwards, past breakpoints. */
export class Seeker {
  constructor(
    private readonly stepped: SteppedLaunch,
    private readonly cursor: LaunchCursor,
    private readonly pauseWanted: () => boolean,
  ) {}

  /** Gathers another group where `item` first comes to the line, or else where any of its work-items does. */
  focusOn(group: number, item: number, line: Position | undefined): Outcome {
    return this.from(group, (runner) => {
      if (!line) return this.stopAtStart(runner, item);
      const outcome = gatherOnLine(runner, line, ({ index }) => index === item);
      if (typeof outcome === 'object') return outcome;
      runner.rewind(0);
      const other = gatherOnLine(runner, line, () => true);
      const remark = `Line ${line.line} is not run by ${runner.idsOf(runner.items[item]).name}.`;
      return typeof other === 'object' ? { ...other, item, remark } : this.stopAtStart(runner, item, remark);
    });
  }

  goTo(place: Place): Outcome {
    let wanted: WorkItemIds | undefined;
    try {
      wanted = place.globalId && new WorkItemIds(this.stepped.view.launch, 0, 0).choose(place);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return this.from(0, (runner) => this.stopAtStart(runner, 0, error.message));
    }
    const first = wanted?.group ?? 0;
    for (let group = first; group < (wanted ? first + 1 : this.stepped.groupCount); group++) {
      const visits = new Map<WorkItem, number>();
      const arrived = (item: WorkItem): boolean => {
        visits.set(item, (visits.get(item) ?? 0) + 1);
        return (!wanted || item.index === wanted.item) && visits.get(item) === (place.visit ?? 1);
      };
      const outcome = this.from(group, (runner) => gatherOnLine(runner, place, arrived));
      if (typeof outcome === 'object') return outcome;
    }
    const often = (place.visit ?? 1) > 1 ? ` ${place.visit} times` : '';
    const remark = `Line ${place.line} is not run${often} by ${wanted?.name ?? 'any work-item'}.`;
    return this.from(first, (runner) => this.stopAtStart(runner, wanted?.item ?? 0, remark));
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
