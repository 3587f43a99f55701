import { setTimeout } from 'node:timers/promises';

/** About how many bytes may be on their way before the reader is asked whether it has kept up. */
const WINDOW = 32 << 10;
/** A reader that never answers slows the program, but does not hang it. */
const PATIENCE_MS = 3000;

/** VS Code takes any amount of output at once, and then needs minutes to show it. This holds a program to its pace. */
export class ReaderPace {
  private unconfirmed = 0;

  /** `caughtUp` settles once the reader has dealt with all that was sent before the call. */
  constructor(private readonly caughtUp: () => PromiseLike<unknown>) {}

  /** For `RunListener.drained`. */
  readonly drained = (load: number): Promise<unknown> | undefined => {
    this.unconfirmed += load;
    if (this.unconfirmed < WINDOW) return undefined;
    this.unconfirmed = 0;
    return Promise.race([this.caughtUp(), setTimeout(PATIENCE_MS, undefined, { ref: false })]);
  };
}
