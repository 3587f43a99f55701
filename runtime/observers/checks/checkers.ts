import type { FindingCode } from '../../findings/finding';
import type { Observer } from '../../run/observers';
import { isCheckOn, type Run } from '../../run/run';
import type { Scheduler } from '../../engine/scheduler/scheduler';
import { commandCheckers } from './commands/command-checkers';
import { DeadlockChecker } from './commands/deadlock';
import { CopyChecker } from './commands/copy-checker';
import { FillValueChecker } from './commands/fill-value';
import { ContextChecker } from './commands/wrong-context';
import { FaultChecker } from './faults/fault-checker';
import { Scene } from './faults/scene';
import { OwnershipChecker } from './host/buffer-ownership';
import { HostSubscriptChecker } from './host/host-subscripts';
import { FreeChecker } from './host/invalid-free';
import { KernelPointerChecker } from './host/kernel-pointers';
import { LapsedPointerChecker } from './host/lapsed-pointers';
import { LeakChecker } from './host/leaks';
import { LostResultChecker } from './host/lost-results';
import { EmptyBufferWitness } from './host/reserved-vector';
import { TwinBufferChecker } from './host/twin-buffers';
import { MisusedObjectChecker } from './host/misused-objects';
import { UnwrittenValueChecker } from './host/unwritten-values';
import { UsmAccessChecker } from './host/usm-access';
import { RaceChecker } from './races/race-checker';
import { OperationChecker } from './reductions/operation-checker';
import { ReductionVariableChecker } from './reductions/variable-checker';

/** Adds an observer for each check that the settings leave on. */
export function attachCheckers(run: Run, scheduler: Scheduler): void {
  const { checkedLaunches } = run.settings;
  const wants = (code: FindingCode): boolean => isCheckOn(run.settings, code);
  const causes: (Observer | false)[] = [
    ...commandCheckers(run, scheduler, { dependencies: wants('missing-dependency'), waits: wants('missing-wait') }),
    wants('wrong-context') && new ContextChecker(run),
    wants('host-access-to-device-memory') && new KernelPointerChecker(run),
    wants('invalid-argument') && new FillValueChecker(run),
    wants('data-race') && new ReductionVariableChecker(run),
    wants('data-race') && checkedLaunches !== 'none' && new RaceChecker(run),
  ];
  const symptoms: (Observer | false)[] = [
    ...(wants('buffer-owned-memory')
      ? [
          new OwnershipChecker(run, scheduler),
          new TwinBufferChecker(run),
          new LapsedPointerChecker(run),
          new LostResultChecker(run),
        ]
      : []),
    (wants('invalid-argument') || wants('wrong-identity')) && new OperationChecker(run, wants),
    wants('uninitialized-read') && new UnwrittenValueChecker(run),
    wants('out-of-bounds') && new HostSubscriptChecker(run),
    wants('out-of-bounds') && new EmptyBufferWitness(run),
    wants('invalid-free') && new FreeChecker(run),
    wants('leak') && new LeakChecker(run),
    new MisusedObjectChecker(run, wants),
    new UsmAccessChecker(run, scheduler, wants),
    // Whatever stops the program must leave a finding, so these are always on.
    new CopyChecker(run, wants),
    new FaultChecker(new Scene(run), wants),
    new DeadlockChecker(run),
  ];
  for (const observer of causes) if (observer) run.observers.add('causes', observer);
  for (const observer of symptoms) if (observer) run.observers.add('symptoms', observer);
}
