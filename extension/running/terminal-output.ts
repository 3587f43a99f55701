const FLUSH_MS = 30;
/** More than a terminal keeps of its past, and no more than it can draw before the next flush. */
const MAX_PENDING = 200_000;

/** Sends text to a terminal in batches. Of a flood it sends only the newest part, and says so. */
export class TerminalOutput {
  private pending = '';
  private dropped = 0;
  private timer?: NodeJS.Timeout;
  private atLineStart = true;

  constructor(private readonly send: (text: string) => void) {}

  write(text: string): void {
    if (!text) return;
    this.pending += text;
    this.atLineStart = text.endsWith('\n');
    if (this.pending.length > 2 * MAX_PENDING) {
      this.dropped += this.pending.length - MAX_PENDING;
      this.pending = this.pending.slice(-MAX_PENDING);
    }
    this.timer ??= setTimeout(() => this.flush(), FLUSH_MS);
  }

  /** Writes on a line of its own, even if the program left one unfinished. */
  writeLine(text: string): void {
    this.write(`${this.atLineStart ? '' : '\n'}${text.replace(/\n?$/, '\n')}`);
  }

  flush(): void {
    clearTimeout(this.timer);
    const gap = this.dropped > 0 ? `\n[${this.dropped} characters came too fast to be shown]\n` : '';
    this.send((gap + this.pending).replace(/\r?\n/g, '\r\n'));
    this.timer = undefined;
    this.pending = '';
    this.dropped = 0;
  }
}
