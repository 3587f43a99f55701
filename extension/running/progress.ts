import * as vscode from 'vscode';
import { counted } from '../../runtime/base/count-text';
import type { KernelRecord } from '../../runtime/run/run';
import type { Progress, RunListener } from '../../runtime/session/request';
import { withoutLinks } from '../commands';

const FASTER_MODES =
  'For speed, [choose WebGPU](command:syclscope.selectDevice) or ' +
  '[check fewer launches](command:workbench.action.openSettings?%22syclscope.checkedLaunches%22).';
const LONG_MS = 2000;
const REPORT_INTERVAL_MS = 200;
/** The notification outlasts the gap between two launches, or it would blink. */
const LINGER_MS = 2000;

interface Indicator {
  /** What it is about. A new subject gets a new indicator. */
  readonly subject: string;
  report(message: string, fraction?: number): void;
  close(): void;
}

/** Shows a run's progress: quick steps in the status bar, and slow ones in a notification that can cancel them. */
export class ProgressDisplay implements RunListener {
  private indicator?: Indicator;
  private readonly launches = new Map<string, number>();
  private kernelMs = 0;
  private runningSince = performance.now();
  private reportedAt = 0;
  private lingering?: NodeJS.Timeout;

  constructor(private readonly cancel: () => void) {}

  /** The program starts, or goes on after a stop in the debugger. */
  restart(): void {
    this.close();
    [this.kernelMs, this.runningSince] = [0, performance.now()];
  }

  close(): void {
    clearTimeout(this.lingering);
    this.indicator?.close();
    this.indicator = undefined;
  }

  progress(progress: Progress): void {
    const { Notification, Window } = vscode.ProgressLocation;
    switch (progress.kind) {
      case 'build': {
        const prominent = progress.slow || this.indicator?.subject === 'slow build';
        const indicator = prominent ? this.open('slow build', Notification) : this.open('build', Window);
        return indicator.report(withoutLinks(progress.message));
      }
      case 'started':
        this.launches.clear();
        return this.restart();
      case 'kernel': {
        const { kernel, fraction } = progress;
        const earlier = this.launches.get(kernel);
        const name = earlier ? `Launch ${earlier + 1} of ${kernel}` : kernel;
        return this.reportKernel(`${name} is ${Math.floor(fraction * 100)}% done.`, fraction);
      }
    }
  }

  /** A benchmark's launches may each be short, and yet take minutes together. */
  kernelRan({ name, device, ms }: KernelRecord): void {
    const count = (this.launches.get(name) ?? 0) + 1;
    this.launches.set(name, count);
    if (device === 'cpu') this.kernelMs += ms;
    if (count > 1 && this.kernelMs > LONG_MS) this.reportKernel(`${name} has run ${counted(count, 'time')}.`, 0);
  }

  private reportKernel(text: string, fraction: number): void {
    const now = performance.now();
    if (now - this.runningSince < LONG_MS || now - this.reportedAt < REPORT_INTERVAL_MS) return;
    this.reportedAt = now;
    this.open('kernel', vscode.ProgressLocation.Notification).report(`${withoutLinks(text)} ${FASTER_MODES}`, fraction);
    clearTimeout(this.lingering);
    this.lingering = setTimeout(() => this.close(), LINGER_MS);
  }

  private open(subject: string, location: vscode.ProgressLocation): Indicator {
    if (this.indicator?.subject === subject) return this.indicator;
    this.close();
    let reporter: vscode.Progress<{ message: string; increment?: number }> | undefined;
    let finish = (): void => {};
    const finished = new Promise<void>((resolve) => (finish = resolve));
    void vscode.window.withProgress({ location, title: 'SYCL Scope', cancellable: true }, (progress, token) => {
      reporter = progress;
      token.onCancellationRequested(this.cancel);
      return finished;
    });
    let shown = 0;
    const report = (message: string, fraction?: number): void => {
      reporter?.report({ message, increment: fraction === undefined ? undefined : (fraction - shown) * 100 });
      shown = fraction ?? 0;
    };
    return (this.indicator = { subject, report, close: finish });
  }
}
