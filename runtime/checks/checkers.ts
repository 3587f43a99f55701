import type { Run } from '../run';
import type { Scheduler } from '../scheduler/scheduler';
import { LeakChecker } from './leaks';

/** Adds an observer for each check that the settings leave on. */
export function attachCheckers(run: Run, scheduler: Scheduler): void {
  void scheduler;
  if (!run.settings.disabledChecks.includes('leak')) run.observers.add(new LeakChecker(run));
}
