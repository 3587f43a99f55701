export interface LineListener {
  echo(text: string): void;
  /** Input for the program. */
  enter(text: string): void;
  endInput(): void;
  interrupt(): void;
}

const CONTROL_C = '\x03';
const CONTROL_D = '\x04';
const CONTROL_U = '\x15';
const CONTROL_Z = '\x1a';
// eslint-disable-next-line no-control-regex -- arrow and function keys arrive as escape sequences
const ESCAPE_SEQUENCE = /\x1b(\[[0-?]*[ -/]*[@-~]|O.|.)?/g;

/** What a terminal's driver does for a program that reads lines: it echoes keys, and lets a line be corrected. */
export class LineInput {
  private line: string[] = [];

  constructor(private readonly listener: LineListener) {}

  type(keys: string): void {
    for (const key of keys.replace(ESCAPE_SEQUENCE, '').replaceAll('\r\n', '\r')) this.press(key);
  }

  private press(key: string): void {
    if (key === CONTROL_C) {
      this.listener.echo('^C\n');
      this.listener.interrupt();
    } else if (key === CONTROL_D || key === CONTROL_Z) {
      if (this.line.length > 0) this.enter('');
      else this.listener.endInput();
    } else if (key === '\r' || key === '\n') {
      this.listener.echo('\n');
      this.enter('\n');
    } else if (key === '\x7f' || key === '\b' || key === CONTROL_U) {
      const erased = this.line.splice(key === CONTROL_U ? 0 : -1);
      this.listener.echo('\b \b'.repeat(erased.length));
    } else if (key >= ' ' || key === '\t') {
      this.line.push(key);
      this.listener.echo(key === '\t' ? ' ' : key);
    }
  }

  private enter(ending: string): void {
    this.listener.enter(this.line.join('') + ending);
    this.line = [];
  }
}
