import { setTimeout } from 'node:timers/promises';
import type { RunListener } from '../../runtime/session/request';

/** About how many bytes may be on their way before the reader is asked whether it has kept up. */
const WINDOW = 32 << 10;
/** A reader that never answers slows the program, but does not hang it. */
const PATIENCE_MS = 3000;

/**
 * VS Code takes any amount of output at once, and then needs minutes to show it. This holds a program to its pace.
 * `caughtUp` settles once the reader has dealt with all that was sent before the call.
 */
export function readerPace(caughtUp: () => PromiseLike<unknown>): RunListener['drained'] {
  let unconfirmed = 0;
  return (load) => {
    unconfirmed += load;
    if (unconfirmed < WINDOW) return undefined;
    unconfirmed = 0;
    return Promise.race([caughtUp(), setTimeout(PATIENCE_MS, undefined, { ref: false })]);
  };
}
