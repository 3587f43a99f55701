import * as vscode from 'vscode';
import type { Progress } from '../../runtime/session/request';
import { withoutLinks } from '../commands';

const FASTER_MODES =
  'For speed, [choose WebGPU](command:syclscope.selectDevice) or ' +
  '[check fewer launches](command:workbench.action.openSettings?%22syclscope.checkedLaunches%22).';

interface Indicator {
  /** What it is about. A new subject gets a new indicator. */
  readonly subject: string;
  report(message: string, fraction?: number): void;
  close(): void;
}

/** Shows a run's progress: quick steps in the status bar, and slow ones in a notification that can cancel them. */
export class ProgressDisplay {
  private indicator?: Indicator;

  constructor(private readonly cancel: () => void) {}

  show(progress: Progress): void {
    const { Notification, Window } = vscode.ProgressLocation;
    switch (progress.kind) {
      case 'build': {
        const prominent = progress.slow || this.indicator?.subject === 'slow build';
        const indicator = prominent ? this.open('slow build', Notification) : this.open('build', Window);
        return indicator.report(withoutLinks(progress.message));
      }
      case 'started':
        return this.close();
      case 'kernel': {
        const message = `${withoutLinks(progress.kernel)} is ${Math.floor(progress.fraction * 100)}% done. ${FASTER_MODES}`;
        return this.open('kernel', Notification).report(message, progress.fraction);
      }
    }
  }

  close(): void {
    this.indicator?.close();
    this.indicator = undefined;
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
