// The terminal in which programs run. There is one, and a new job ends the one before.
import { PassThrough } from 'node:stream';
import * as vscode from 'vscode';
import type { Finding } from '../../runtime/findings/finding';
import { formatFinding, paint } from '../../runtime/findings/finding-text';
import type { RunListener, RunReport, RunRequest } from '../../runtime/session/request';
import { forgetFallbacks, noteFallback } from '../device-switch';
import { engine } from '../load-engine';
import { cancelCheck } from '../problems/check-on-save';
import { AttemptProblems } from '../problems/problems-view';
import { LineInput } from './line-input';
import { ProgressDisplay } from './progress';
import { readerPace } from './reader-pace';
import { runProgram } from '../runs';
import { TerminalOutput } from './terminal-output';

const CLEAR = '\x1b[0m\x1b[2J\x1b[3J\x1b[H';
const faint = (text: string): string => `\x1b[2m${text}\x1b[0m`;

function describe(finding: Finding): string {
  return formatFinding(finding, { displayPath: (file) => vscode.workspace.asRelativePath(file), color: true });
}

/** A job's use of the terminal. */
export class RunTerminal {
  /** Aborts on Ctrl-C, when the terminal is closed, and when another job takes it. */
  readonly stopper = new AbortController();
  private readonly output: TerminalOutput;
  private readonly keys: LineInput;
  private stdin?: PassThrough;

  constructor(send: (text: string) => void) {
    this.output = new TerminalOutput(send);
    this.keys = new LineInput({
      echo: (text) => this.output.write(text),
      enter: (text) => this.stdin?.writable && this.stdin.write(text),
      endInput: () => this.stdin?.end(),
      interrupt: () => this.stop(),
    });
  }

  /** Prints whole lines. */
  print(text: string): void {
    this.output.writeLine(text);
  }

  type(keys: string): void {
    this.output.hear(keys);
    this.keys.type(keys);
  }

  /** Ends the job's program, and any that it starts later. */
  stop(): void {
    this.stopper.abort();
  }

  /** Runs a program with the keyboard as its input, and shows its output, progress and findings. Paths are absolute. */
  async run(request: RunRequest): Promise<RunReport> {
    const display = new ProgressDisplay(() => this.stop());
    const problems = new AttemptProblems(request);
    cancelCheck(request.program);
    forgetFallbacks();
    this.stdin = new PassThrough();
    const listener = this.listen(display, problems);
    const report = await runProgram({ stdin: this.stdin, terminal: true, ...request }, listener, this.stopper.signal);
    this.stdin = undefined;
    display.close();
    problems.ended(report);
    for (const finding of [...(report.warnings ?? []), ...report.findings]) this.print(describe(finding));
    const summary = engine().summaryOf(report);
    this.print(report.coverage?.uncheckedLaunches ? paint(summary, 'warning', { color: true }) : faint(summary));
    return report;
  }

  private listen(display: ProgressDisplay, problems: AttemptProblems): RunListener {
    const found: Finding[] = [];
    const stream = (): ((bytes: Uint8Array) => void) => {
      const decoder = new TextDecoder();
      return (bytes) => this.output.write(decoder.decode(bytes, { stream: true }));
    };
    return {
      stdout: stream(),
      stderr: stream(),
      note: (message) => this.print(`\x1b[1;36mnote:\x1b[0m ${message}`),
      drained: readerPace(() => this.output.caughtUp()),
      progress: (step) => {
        display.progress(step);
        if (step.kind === 'started') problems.started();
      },
      finding: (finding) => {
        found.push(finding);
        problems.found(found);
      },
      kernelRan: (record) => {
        display.kernelRan(record);
        noteFallback(record);
      },
    };
  }
}

interface Screen {
  readonly terminal: vscode.Terminal;
  readonly opened: Promise<void>;
  readonly written: vscode.EventEmitter<string>;
}

let screen: Screen | undefined;
let job: RunTerminal | undefined;
let working = false;

function openScreen(): Screen {
  const written = new vscode.EventEmitter<string>();
  let ready = (): void => {};
  const opened = new Promise<void>((resolve) => (ready = resolve));
  const pty: vscode.Pseudoterminal = {
    onDidWrite: written.event,
    open: ready,
    handleInput: (keys) => working && job?.type(keys),
    close() {
      job?.stop();
      screen = undefined;
      ready();
    },
  };
  const iconPath = new vscode.ThemeIcon('chip');
  return { terminal: vscode.window.createTerminal({ name: 'SYCL Scope', pty, iconPath }), opened, written };
}

/** Clears the terminal, prints `title`, and gives the terminal to `work`. */
export async function inTerminal<Result>(
  title: string,
  work: (terminal: RunTerminal) => Promise<Result>,
): Promise<Result> {
  job?.stop();
  const { terminal, opened, written } = (screen ??= openScreen());
  const mine: RunTerminal = new RunTerminal((text) => job === mine && written.fire(text));
  job = mine;
  terminal.show();
  await opened;
  mine.print(CLEAR + faint(title));
  working = true;
  return work(mine).finally(() => (working &&= job !== mine));
}
