import { product } from '../../kernel/launch';
import type { Evaluator } from '../expressions/compile';
import { NEEDS_WORK_ITEM, type RangeScope } from '../range-scope';
import { Refusal } from '../refusal';
import { WorkItemIds } from '../work-item-ids';

/** Tells which groups cannot meet a condition, from those of its parts that need no running work-item. */
export class ConditionFilter {
  constructor(
    private parts: readonly Evaluator<boolean>[],
    private readonly scope: RangeScope,
  ) {}

  mayHoldIn(group: number): boolean {
    const { scope } = this;
    const first = new WorkItemIds(scope.workItem.launch, group, 0);
    for (let item = 0, size = product(first.launch.localRange); item < size; item++) {
      scope.workItem = first.sibling(item);
      if (this.parts.every((part) => this.mayHold(part))) return true;
    }
    return false;
  }

  private mayHold(part: Evaluator<boolean>): boolean {
    try {
      return part(this.scope);
    } catch (error) {
      if (error === NEEDS_WORK_ITEM) this.parts = this.parts.filter((each) => each !== part);
      else if (!(error instanceof Refusal)) throw error;
      return true;
    }
  }
}
