import * as vscode from 'vscode';
import type { Exercise } from '../../../runtime/course/exercise';
import { loadPage } from '../../webview/page';
import type { Ready } from '../side-panel';
import type { LearnerProgress } from './learner-progress';

export const HINTS_VIEW = 'syclscope.hints';

export interface HintsPage {
  readonly exercise: string;
  /** Those that the learner has asked for. */
  readonly hints: readonly string[];
  readonly total: number;
}

export type HintsMessage = Ready | { readonly kind: 'another' };

/** An exercise's hints in the panel, where they stay in view with the source and the task. */
export class HintsView implements vscode.WebviewViewProvider {
  private view?: vscode.WebviewView;
  private exercise?: Exercise;

  constructor(private readonly progress: LearnerProgress) {}

  resolveWebviewView(view: vscode.WebviewView): void {
    this.view = view;
    view.onDidDispose(() => (this.view = undefined));
    view.webview.onDidReceiveMessage((message: HintsMessage) => this.draw(message.kind === 'another' ? 1 : 0));
    loadPage(view.webview, 'hints');
  }

  async showNext(exercise: Exercise): Promise<void> {
    this.exercise = exercise;
    this.draw(1);
    await vscode.commands.executeCommand('setContext', 'syclscope.hintAsked', true);
    await vscode.commands.executeCommand(`${HINTS_VIEW}.focus`, { preserveFocus: true });
  }

  hideUnlessFor(folder: string): void {
    if (this.exercise?.folder === folder) return;
    this.exercise = undefined;
    void vscode.commands.executeCommand('setContext', 'syclscope.hintAsked', false);
  }

  private draw(more: number): void {
    if (!this.exercise) return;
    const { folder, title, hints } = this.exercise;
    const seen = this.progress.of(folder).hints ?? 0;
    const count = Math.min(seen + more, hints.length);
    if (count > seen) this.progress.record(folder, { hints: count });
    const page: HintsPage = { exercise: title, hints: hints.slice(0, count), total: hints.length };
    void this.view?.webview.postMessage(page);
  }
}
