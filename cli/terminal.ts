import { once } from 'node:events';
import path from 'node:path';
import type { Finding } from '../runtime/findings/finding';
import { formatFinding, type TextOptions } from '../runtime/findings/finding-text';
import { coverageSentences } from '../runtime/session/coverage';
import type { Progress, RunHandle, RunListener, RunReport } from '../runtime/session/request';
import { whereaboutsSentence } from '../runtime/session/whereabouts';
import { isWithin } from '../runtime/platform/host-files';

export const INTERRUPTED = 130;

const NEWLINE = 10;
const ERASE_LINE = '\r\x1b[K';
const MAX_FINDINGS_SHOWN = 100;

function isInteractive(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY && process.env.TERM !== 'dumb';
}

export function styleFor(stream: NodeJS.WriteStream): TextOptions {
  return {
    color: isInteractive(stream) && !process.env.NO_COLOR,
    displayPath: (file) => (isWithin(path, process.cwd(), file) ? path.relative('', file) : file),
  };
}

let draining: Promise<unknown> | undefined;

/** Nothing while standard output and error have room. */
export function outputDrained(): Promise<unknown> | undefined {
  const full = [process.stdout, process.stderr].find((stream) => stream.writableNeedDrain);
  if (full) draining ??= once(full, 'drain').finally(() => (draining = undefined));
  return draining;
}

/** Shows a run on this process's standard output and error. */
export class Terminal implements RunListener {
  readonly drained = outputDrained;
  private readonly interactive = isInteractive(process.stderr);
  private statusShown = false;
  /** The program has left text on the current line, which a status must not overwrite. */
  private midLine = false;
  private findingCount = 0;

  /** `speedHint` goes with the progress of a long kernel. */
  constructor(private readonly speedHint = '') {}

  /** Waits for the run, stopping it on a signal or when nothing reads its output, and then prints its findings. */
  async follow(handle: RunHandle): Promise<RunReport> {
    const stop = (): void => handle.stop();
    // A terminal that closes sends its signal more than once, and none of them may cost the report.
    process.once('SIGINT', stop).once('SIGTERM', stop).on('SIGHUP', stop).stdout.on('error', stop);
    const report = await handle.report;
    process.off('SIGINT', stop).off('SIGTERM', stop);
    this.status('');
    for (const finding of report.findings.slice(0, MAX_FINDINGS_SHOWN)) this.write(this.format(finding));
    const hidden = report.findings.length - MAX_FINDINGS_SHOWN;
    if (hidden > 0) this.note(`${hidden} more findings are not shown; --report FILE lists them all.`);
    for (const sentence of coverageSentences(report.coverage)) this.note(sentence);
    if (!report.stopped) return report;
    if (report.timedOut) this.note('the time that --timeout allows is over.');
    if (report.stoppedAt) this.note(whereaboutsSentence(report.stoppedAt));
    this.note('stopped.');
    return { ...report, exitCode: INTERRUPTED };
  }

  stdout(bytes: Uint8Array): void {
    this.programOutput(process.stdout, bytes);
  }

  stderr(bytes: Uint8Array): void {
    this.programOutput(process.stderr, bytes);
  }

  note(message: string): void {
    this.write(`syclscope: ${message}\n`);
  }

  compilerWarning(warning: Finding): void {
    this.write(this.format(warning));
  }

  finding(): void {
    this.findingCount++;
  }

  progress(progress: Progress): void {
    switch (progress.kind) {
      case 'build':
        if (progress.slow && !this.interactive) this.note(`${progress.message}…`);
        return this.status(`${progress.message}…`);
      case 'started':
        return this.status('');
      case 'kernel': {
        const found = this.findingCount > 0 ? `, findings so far: ${this.findingCount}` : '';
        const done = `${Math.floor(progress.fraction * 100)}% of ${progress.kernel}${found}`;
        return this.status(progress.fraction < 1 ? `${done} ${this.speedHint}` : '');
      }
    }
  }

  kernelRan(): void {
    this.status('');
  }

  write(text: string): void {
    this.status('');
    process.stderr.write(this.midLine ? `\n${text}` : text);
    this.midLine = false;
  }

  private format(finding: Finding): string {
    return formatFinding(finding, styleFor(process.stderr));
  }

  private programOutput(stream: NodeJS.WriteStream, bytes: Uint8Array): void {
    this.status('');
    stream.write(bytes);
    if (stream === process.stderr || stream.isTTY) this.midLine = bytes.at(-1) !== NEWLINE;
  }

  private status(text: string): void {
    if (!this.interactive || this.midLine || (text === '' && !this.statusShown)) return;
    const width = (process.stderr.columns || 80) - 1;
    process.stderr.write(ERASE_LINE + text.replace(/\p{Cc}/gu, ' ').slice(0, width));
    this.statusShown = text !== '';
  }
}
