import { readFileSync } from 'node:fs';
import path from 'node:path';
import { Readable } from 'node:stream';
import { Refusal } from '../runtime/debug/refusal';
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
    { stdinFile, stdinFromConsole = false }: LaunchArguments,
    cwd: string,
    private readonly say: (message: string) => void,
  ) {
    this.explained = stdinFile !== undefined;
    this.ended = stdinFile !== undefined || !stdinFromConsole;
    if (stdinFile === undefined) return;
    try {
      this.chunks.push(readFileSync(path.resolve(cwd, stdinFile)));
    } catch (error) {
      throw new Refusal(`"stdinFile" must be a file that can be read: ${(error as Error).message}`);
    }
  }

  /** Each run needs a stream of its own. */
  stream(): Readable {
    let next = 0;
    this.supply = undefined;
    const read = (): void => {
      this.supply = undefined;
      while (this.chunks[next]?.length === 0) next++;
      if (next < this.chunks.length) return void stream.push(this.chunks[next++]);
      this.explain();
      if (this.ended) stream.push(null);
      else this.supply = read;
    };
    // Without a buffer, nothing is read before the program asks.
    const stream: Readable = new Readable({ read, highWaterMark: 0 });
    return stream;
  }

  /** Gives the program a line of the console, if it is waiting for one. */
  offer(line: string): boolean {
    if (!this.supply) return false;
    if (line.trim() === END_COMMAND) this.ended = true;
    else this.chunks.push(Buffer.from(`${line}\n`));
    this.supply();
    return true;
  }

  private explain(): void {
    if (this.explained) return;
    this.explained = true;
    this.say(
      this.ended
        ? 'The program reads its standard input, which is empty. Set "stdinFile" or "stdinFromConsole" in launch.json.'
        : `The program waits for input. Type each line in the Debug Console, and ${END_COMMAND} to end it.`,
    );
  }
}
