import type { FindingCode } from '../findings/finding';
import type { Observer } from '../observers';
import type { Run } from '../run';
import type { Scheduler } from '../scheduler/scheduler';
import { commandCheckers } from './commands/command-checkers';
import { DeadlockChecker } from './commands/deadlock';
import { MemoryOperationChecker } from './commands/memory-operations';
import { AddressSpaceChecker } from './faults/address-space';
import { AlignmentChecker } from './faults/alignment';
import { BarrierChecker } from './faults/barrier-divergence';
import { BoundsChecker } from './faults/bounds';
import { DivisionChecker } from './faults/division';
import { HostMemoryChecker } from './faults/host-memory';
import { KernelStopChecker } from './faults/kernel-stops';
import { NonUniformChecker } from './faults/non-uniform';
import { OverflowChecker } from './faults/overflow';
import { UninitializedChecker } from './faults/uninitialized';
import { OwnershipChecker } from './host/buffer-ownership';
import { HostSubscriptChecker } from './host/host-subscripts';
import { FreeChecker } from './host/invalid-free';
import { LeakChecker } from './host/leaks';
import { UnwrittenResultChecker } from './host/unwritten-results';
import { UsmAccessChecker } from './host/usm-access';
import { RaceChecker } from './races/race-checker';

/** Adds an observer for each check that the settings leave on. */
export function attachCheckers(run: Run, scheduler: Scheduler): void {
  const { disabledChecks, checkedLaunches } = run.settings;
  const wants = (code: FindingCode): boolean => !disabledChecks.includes(code);
  const observers: (Observer | false)[] = [
    // Observers hear of an event in this order, so those that find causes come first.
    ...commandCheckers(run, scheduler, { dependencies: wants('missing-dependency'), waits: wants('missing-wait') }),
    wants('data-race') && checkedLaunches !== 'none' && new RaceChecker(run),
    wants('uninitialized-read') && new UninitializedChecker(run),
    wants('division-by-zero') && new DivisionChecker(run),
    wants('wrong-address-space') && new AddressSpaceChecker(run),
    wants('misaligned-access') && new AlignmentChecker(run),
    wants('non-uniform-argument') && new NonUniformChecker(run),
    wants('buffer-owned-memory') && new OwnershipChecker(run, scheduler),
    wants('uninitialized-read') && new UnwrittenResultChecker(run),
    wants('out-of-bounds') && new HostSubscriptChecker(run),
    wants('invalid-free') && new FreeChecker(run),
    wants('leak') && new LeakChecker(run),
    new OverflowChecker(run),
    new UsmAccessChecker(run, scheduler, wants),
    // Whatever stops the program must leave a finding, so these are always on.
    new MemoryOperationChecker(run, wants),
    new BoundsChecker(run),
    new HostMemoryChecker(run),
    new BarrierChecker(run),
    new KernelStopChecker(run),
    new DeadlockChecker(run),
  ];
  for (const observer of observers) if (observer) run.observers.add(observer);
}
