import { covers, overlaps, type Span } from './span-set';
import type { Task } from './task';

interface Use {
  readonly task: Task;
  readonly window: Span;
}

const FIRST_PRUNING = 64;

/** The uses of one buffer that a later command may have to follow. Every other use precedes one of them. */
export class BufferUses {
  private writers: Use[] = [];
  private readers: Use[] = [];
  private nextPruning = FIRST_PRUNING;

  /** The commands that must complete before `window` is read or, with `writes`, written. */
  conflicts(window: Span, writes: boolean): Task[] {
    const uses = writes ? [...this.writers, ...this.readers] : this.writers;
    return uses.filter((use) => overlaps(use.window, window)).map((use) => use.task);
  }

  /** `task` must already depend on its conflicts. */
  add(task: Task, window: Span, writes: boolean): void {
    if (writes) {
      const stillMatters = (use: Use): boolean => !covers(window, use.window);
      this.writers = [...this.writers.filter(stillMatters), { task, window }];
      this.readers = this.readers.filter(stillMatters);
      return;
    }
    // A buffer that is only ever read would otherwise remember every command of the program.
    const previous = this.readers.at(-1);
    if (previous && covers(window, previous.window) && task.dependencies.some(({ on }) => on === previous.task)) {
      this.readers.pop();
    }
    this.readers.push({ task, window });
    if (this.readers.length < this.nextPruning) return;
    this.readers = this.readers.filter((use) => !use.task.knownComplete);
    this.nextPruning = Math.max(FIRST_PRUNING, 2 * this.readers.length);
  }
}
