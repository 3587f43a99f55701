import * as vscode from 'vscode';
import { loadPage } from '../../webview/page';
import type { Ready } from '../side-panel';
import { EditorSession } from './editor-session';
import type { StopView } from './lesson-file';
import { LessonPlayer } from './lesson-player';

export const LESSON_VIEW = 'syclscope.lesson';

export interface LessonPage {
  readonly lesson: string;
  /** The title of each stop. */
  readonly stops: readonly string[];
  readonly index: number;
  readonly text: string;
  readonly moving: boolean;
  readonly error?: string;
}

export type LessonMessage = Ready | { readonly kind: 'go'; readonly index: number } | { readonly kind: 'end' };

function reveal({ kind, subject }: StopView): Thenable<unknown> {
  const show = (command: string, options = {}): Thenable<unknown> =>
    vscode.commands.executeCommand(`syclscope.${command}`, { preserveFocus: true, ...options });
  switch (kind) {
    case 'variables':
      return vscode.commands.executeCommand('workbench.debug.action.focusVariablesView', { preserveFocus: true });
    case 'grid':
      return show('showGrid', { expression: subject ?? '' });
    case 'barriers':
      return show('showBarriers');
    case 'memory':
      return show('showMemory', { memory: subject });
    case 'task-graph':
      return show('showTaskGraph');
  }
}

/** The lesson that is being played, with its text and buttons in the panel. */
export class LessonView implements vscode.WebviewViewProvider {
  private view?: vscode.WebviewView;
  private player?: LessonPlayer;
  private index = 0;
  private moving = false;
  private error?: string;

  resolveWebviewView(view: vscode.WebviewView): void {
    this.view = view;
    view.onDidDispose(() => (this.view = undefined));
    view.webview.onDidReceiveMessage((message: LessonMessage) => {
      if (message.kind === 'ready') this.draw();
      else void (message.kind === 'go' ? this.goTo(message.index) : this.end());
    });
    loadPage(view.webview, 'lesson');
  }

  async play(file: string): Promise<void> {
    const player = new LessonPlayer(file, (launch) => new EditorSession().start(launch));
    await this.player?.close();
    [this.player, this.index, this.moving] = [player, 0, false];
    await vscode.commands.executeCommand('setContext', 'syclscope.inLesson', true);
    await vscode.commands.executeCommand(`${LESSON_VIEW}.focus`);
    await this.goTo(0);
  }

  step(by: 1 | -1): Promise<void> {
    return this.goTo(this.index + by);
  }

  async end(): Promise<void> {
    const { player } = this;
    this.player = undefined;
    await vscode.commands.executeCommand('setContext', 'syclscope.inLesson', false);
    await player?.close();
  }

  private async goTo(index: number): Promise<void> {
    const { player } = this;
    const stop = player?.lesson.stops[index];
    if (!player || !stop || this.moving) return;
    [this.index, this.moving, this.error] = [index, true, undefined];
    this.draw();
    let error: string | undefined;
    try {
      await player.goTo(index);
      if (player === this.player) await reveal(stop.view);
    } catch (thrown) {
      error = (thrown as Error).message;
    }
    if (player !== this.player) return;
    [this.moving, this.error] = [false, error];
    this.view?.show(true);
    this.draw();
  }

  private draw(): void {
    if (!this.player) return;
    const { title, stops } = this.player.lesson;
    const { index, moving, error } = this;
    const titles = stops.map((stop) => stop.title);
    const page: LessonPage = { lesson: title, stops: titles, index, text: stops[index].text, moving, error };
    void this.view?.webview.postMessage(page);
  }
}
