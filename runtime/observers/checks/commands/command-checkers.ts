import type { Observer } from '../../../run/observers';
import type { Run } from '../../../run/run';
import type { Scheduler } from '../../../engine/scheduler/scheduler';
import { AccessHistory } from './access-history';
import { CommandMemoryWatcher } from './command-memory';
import { CommandOrder } from './command-order';
import { FootprintRecorder } from './footprints';
import { DependencyChecker } from './missing-dependency';
import { WaitChecker } from './missing-wait';
import { UnfinishedWorkChecker } from './unfinished-work';
import { WaitLog } from './wait-log';

/** The observers behind `missing-dependency` and `missing-wait`, which share the graph's order and the footprints. */
export function commandCheckers(
  run: Pick<Run, 'allocations' | 'findings' | 'host'>,
  scheduler: Pick<Scheduler, 'current' | 'runPending'>,
  wanted: { readonly dependencies: boolean; readonly waits: boolean },
): Observer[] {
  if (!wanted.dependencies && !wanted.waits) return [];
  const order = new CommandOrder();
  const history = new AccessHistory(order);
  const log = new WaitLog(run, order);
  const dependencies = wanted.dependencies ? new DependencyChecker(run, log) : undefined;
  const waits = wanted.waits ? new WaitChecker(run, order, history, log) : undefined;
  const recorder = new FootprintRecorder(run, order, history, (overlap) => dependencies?.report(overlap));
  const watcher = new CommandMemoryWatcher(run, scheduler, order, history, recorder, waits);
  const unfinished = waits && new UnfinishedWorkChecker(run, order, waits, log);
  return [order, log, recorder, watcher, dependencies, unfinished].filter((observer) => observer !== undefined);
}
