import type { Scheduler } from '../engine/scheduler/scheduler';
import type { Run } from '../run/run';
import { attachCheckers } from './checks/checkers';
import { DeviceAtomicChecker } from './checks/device-atomics';
import { attachWitness } from './features/witness';
import { attachProfiler } from './profile/profiler';

/** Adds every observer that the run's settings ask for. */
export function attachObservers(run: Run, scheduler: Scheduler): void {
  attachCheckers(run, scheduler);
  if ((run.settings.like ?? 'default') !== 'default') run.observers.add('causes', new DeviceAtomicChecker(run));
  attachProfiler(run);
  attachWitness(run);
}
