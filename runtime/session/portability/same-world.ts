import { viewOf } from '../../base/bytes';
import { scrambled } from '../../base/permutation';
import type { Platform } from '../../platform/platform';
import type { Surroundings } from '../program-environment';
import { ScratchFiles } from './scratch-files';

/** Long enough that a loop which runs for a second has few rounds. */
const MILLISECONDS_PER_LOOK = 10;

/** Gives each run of a program the same input, files, times and random bytes, so that their outputs can be compared. */
export class SameWorld {
  private readonly input: Uint8Array[] = [];
  private readonly seed: number;

  constructor(private readonly platform: Platform) {
    const bytes = new Uint8Array(4);
    platform.fillRandom(bytes);
    this.seed = viewOf(bytes).getUint32(0);
  }

  /** For one run. */
  enter(): Surroundings & { readonly scratch: ScratchFiles } {
    const scratch = new ScratchFiles(this.platform);
    let [time, drawn, chunks] = [0, 0, 0];
    return {
      scratch,
      platform: {
        ...this.platform,
        files: scratch.files,
        now: () => (time += MILLISECONDS_PER_LOOK),
        fillRandom: (bytes) => bytes.forEach((_, at) => (bytes[at] = scrambled(this.seed, drawn++))),
      },
      input: (read) => (this.input[chunks++] ??= read()),
      sleep: (milliseconds) => void (time += milliseconds),
    };
  }
}
