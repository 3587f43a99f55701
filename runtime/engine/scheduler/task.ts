import type { SourceLocation } from '../../base/source-location';
import type { BufferAccess } from './buffer';
import type { Action, Command, Dependency, Venue } from '../../run/command';

export class Queue {
  /** Waiting for these waits for every command of the queue that the host has not yet waited for. */
  readonly unwaited = new Set<Task>();
  /** The host has waited for each of the queue's commands up to this id. */
  waitedThrough = 0;
  newest?: Task;

  constructor(
    readonly id: number,
    readonly inOrder: boolean,
    readonly profiled = false,
    readonly venue?: Venue,
  ) {}
}

export interface Submission {
  readonly label: string;
  readonly owner?: Queue;
  readonly submittedAt: SourceLocation;
  readonly action: Action;
  readonly requirements: readonly BufferAccess[];
  readonly events: readonly Task[];
}

const NOTHING = [] as const;
const PAST_KERNEL: Action = { kind: 'kernel', launches: NOTHING };

/** A command, with the scheduler's own records. Times are in milliseconds. */
export class Task implements Command {
  readonly label: string;
  readonly owner?: Queue;
  readonly submittedAt: SourceLocation;
  action: Action;
  requirements: readonly BufferAccess[];
  dependencies: readonly (Dependency & { readonly on: Task })[] = [];
  state: Command['state'] = 'submitted';

  /** How many of its dependencies are incomplete. */
  blockers = 0;
  dependents: Task[] = [];
  afterCompletion: (() => void)[] = [];
  waited = false;
  readonly times = { submit: 0, start: 0, end: 0 };

  constructor(
    readonly id: number,
    submission: Submission,
  ) {
    this.label = submission.label;
    this.owner = submission.owner;
    this.submittedAt = submission.submittedAt;
    this.action = submission.action;
    this.requirements = submission.requirements;
  }

  get queue(): number | undefined {
    return this.owner?.id;
  }

  get venue(): Venue | undefined {
    return this.owner?.venue;
  }

  get profiled(): boolean {
    return this.owner?.profiled ?? false;
  }

  /** True only if the host has waited for it. It may have done so through a later command without this knowing. */
  get knownComplete(): boolean {
    return this.waited || this.id <= (this.owner?.waitedThrough ?? 0);
  }

  /** An event or a queue that is never waited for can keep an old command alive, so this keeps it small. */
  forgetDetails(): void {
    this.requirements = NOTHING;
    if (this.action.kind === 'kernel') this.action = PAST_KERNEL;
  }
}
