import { utf8Bytes } from '../runtime/base/bytes';
import type { Platform } from '../runtime/platform/platform';
import { inputFileOf } from './launch-arguments';
import type { LaunchArguments } from './requests';

const END_COMMAND = 'eof';

/** The program's standard input. It is kept, so that a run that starts afresh reads the same. */
export class ProgramInput {
  private readonly chunks: Uint8Array[] = [];
  private ended: boolean;
  private explained: boolean;
  /** Set while the program waits for a line. */
  private supply?: () => void;

  constructor(
    platform: Platform,
    settings: LaunchArguments,
    cwd: string,
    private readonly user: { say(message: string): void; waits(): void },
  ) {
    const file = inputFileOf(platform, settings, cwd);
    this.explained = file !== undefined;
    this.ended = file !== undefined || !settings.stdinFromConsole;
    if (file) this.chunks.push(file);
  }

  /** Each run needs a stream of its own. Nothing is read before the program asks. */
  stream(): AsyncIterable<Uint8Array> {
    this.supply = undefined;
    return this.read();
  }

  /** Gives the program a line of the console, if it is waiting for one. */
  offer(line: string): boolean {
    if (!this.supply) return false;
    if (line.trim() === END_COMMAND) this.ended = true;
    else this.chunks.push(utf8Bytes(`${line}\n`));
    this.supply();
    this.supply = undefined;
    return true;
  }

  private async *read(): AsyncGenerator<Uint8Array> {
    for (let next = 0; ;) {
      for (; next < this.chunks.length; next++) if (this.chunks[next].length > 0) yield this.chunks[next];
      this.explain();
      if (this.ended) return;
      await new Promise<void>((resolve) => {
        this.supply = resolve;
        this.user.waits();
      });
    }
  }

  private explain(): void {
    if (this.explained) return;
    this.explained = true;
    this.user.say(
      this.ended
        ? 'The program reads its standard input, which is empty. Set "stdinFile" or "stdinFromConsole" in launch.json.'
        : `The program waits for input. Type each line in the Debug Console, and ${END_COMMAND} to end it.`,
    );
  }
}
