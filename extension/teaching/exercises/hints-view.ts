import * as vscode from 'vscode';
import type { Exercise } from '../../../runtime/course/exercise';
import { loadPage } from '../../webview/page';
import type { Ready } from '../side-panel';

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
  /** How many hints have been asked for, by the exercise's folder. */
  private readonly asked = new Map<string, number>();

  resolveWebviewView(view: vscode.WebviewView): void {
    this.view = view;
    view.onDidDispose(() => (this.view = undefined));
    view.webview.onDidReceiveMessage((message: HintsMessage) => this.draw(message.kind === 'another' ? 1 : 0));
    loadPage(view.webview, 'hints');
  }

  /** Hints that were out of view come back first, so that looking again gives no more away. */
  async showNext(exercise: Exercise): Promise<void> {
    const inView = this.view?.visible && this.exercise?.folder === exercise.folder;
    this.exercise = exercise;
    this.draw(inView || !this.asked.has(exercise.folder) ? 1 : 0);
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
    const count = (this.asked.get(folder) ?? 0) + more;
    this.asked.set(folder, count);
    const page: HintsPage = { exercise: title, hints: hints.slice(0, count), total: hints.length };
    void this.view?.webview.postMessage(page);
  }
}
