const FLUSH_MS = 30;
/** A terminal answers this request for its status once it has dealt with all the text before it. */
const STATUS_REQUEST = '\x1b[5n';
const STATUS_REPLY = '\x1b[0n';
// eslint-disable-next-line no-control-regex -- a request must not cut one of the program's own sequences in two
const UNFINISHED_SEQUENCE = /\x1b(\[[0-?]{0,64}|\][^\x07\x1b]{0,4096})?$/;

/** Sends text to a terminal in batches. */
export class TerminalOutput {
  private pending = '';
  private timer?: NodeJS.Timeout;
  private atLineStart = true;
  private readonly waiting: (() => void)[] = [];

  constructor(private readonly send: (text: string) => void) {}

  write(text: string): void {
    if (!text) return;
    this.pending += text;
    this.atLineStart = text.endsWith('\n');
    this.timer ??= setTimeout(() => this.flush(), FLUSH_MS);
  }

  /** Writes on a line of its own, even if the program left one unfinished. */
  writeLine(text: string): void {
    this.write(`${this.atLineStart ? '' : '\n'}${text.replace(/\n?$/, '\n')}`);
  }

  /** Settles when the terminal has shown all that was written. `hear` must be given the terminal's input. */
  caughtUp(): Promise<void> {
    const unfinished = UNFINISHED_SEQUENCE.exec(this.pending)?.[0] ?? '';
    this.pending = this.pending.slice(0, this.pending.length - unfinished.length) + STATUS_REQUEST;
    this.flush();
    this.pending = unfinished;
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  hear(input: string): void {
    for (const resolve of this.waiting.splice(0, input.split(STATUS_REPLY).length - 1)) resolve();
  }

  flush(): void {
    clearTimeout(this.timer);
    this.send(this.pending.replace(/\r?\n/g, '\r\n'));
    this.timer = undefined;
    this.pending = '';
  }
}
