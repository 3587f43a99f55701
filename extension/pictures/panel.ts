// The editor tab that holds the pictures, beside the source.
import * as vscode from 'vscode';
import type { TaskGraph } from '../../debug-adapter/requests';
import { installedPath } from '../../runtime/installation';
import { registerCommand } from '../commands';
import { type Debuggee, onCustomEvent } from '../debugging/debuggee';
import { settingsFor } from '../launch-settings';
import { loadPage } from '../webview/page';
import {
  type FromPage,
  PAGE_REQUESTS,
  type PageRequest,
  type PictureName,
  type RevealOptions,
  type ToPage,
} from './messages';

const COMMANDS: Record<PictureName, string> = {
  grid: 'showGrid',
  barriers: 'showBarriers',
  memory: 'showMemory',
  graph: 'showTaskGraph',
};
const STEERING_REQUESTS: readonly PageRequest[] = ['sycl/focus', 'sycl/runTo', 'sycl/lastWrite'];
/** VS Code shows the line of a stop within this time. */
const KEYBOARD_RETURN_MS = 4000;

async function openSource(file: string, line: number): Promise<void> {
  const uri = vscode.Uri.file(file);
  const shown = vscode.window.visibleTextEditors.find(({ document }) => document.uri.fsPath === uri.fsPath);
  const selection = new vscode.Range(line - 1, 0, line - 1, 0);
  await vscode.window.showTextDocument(uri, { selection, viewColumn: shown?.viewColumn ?? vscode.ViewColumn.One });
}

class PicturesPanel {
  private panel?: vscode.WebviewPanel;
  private ready = false;
  private unsent: ToPage[] = [];
  private finalGraph?: TaskGraph;
  private steering = false;
  private keepKeyboardUntil = 0;
  /** The pictures open by themselves once in a session, so that they stay closed if the user closes them. */
  private readonly offeredTo = new WeakSet<vscode.DebugSession>();

  constructor(private readonly debuggee: Debuggee) {}

  reveal(picture: PictureName, { preserveFocus = false, memory, expression }: RevealOptions = {}): void {
    this.open(preserveFocus);
    this.send({ kind: 'reveal', picture, preserveFocus, memory, expression });
  }

  follow(): void {
    const { session, status } = this.debuggee;
    if (this.steering && status?.stopped) {
      const takesKeyboard = vscode.workspace.getConfiguration('debug').get('focusEditorOnBreak');
      this.keepKeyboardUntil = takesKeyboard && this.panel?.active ? Date.now() + KEYBOARD_RETURN_MS : 0;
      this.steering = false;
    }
    if (session && status?.launch && !this.offeredTo.has(session)) {
      this.offeredTo.add(session);
      if (settingsFor(session.workspaceFolder?.uri).get('openPictures')) this.open(true);
    }
    this.sendState();
  }

  remember(graph: TaskGraph | undefined): void {
    this.finalGraph = graph;
    this.sendState();
  }

  /** VS Code gives the keyboard to the source at each stop, which would interrupt whoever steers from the page. */
  private returnKeyboard(): void {
    if (!this.panel?.visible || this.panel.active || Date.now() > this.keepKeyboardUntil) return;
    this.keepKeyboardUntil = 0;
    this.panel.reveal(undefined, false);
  }

  dispose(): void {
    this.panel?.dispose();
  }

  private open(preserveFocus: boolean): void {
    if (this.panel) return this.panel.reveal(this.panel.viewColumn, preserveFocus);
    const panel = vscode.window.createWebviewPanel(
      'syclscope.pictures',
      'SYCL Scope',
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus },
      { retainContextWhenHidden: true },
    );
    this.panel = panel;
    panel.iconPath = vscode.Uri.file(installedPath('media', 'icon.png'));
    panel.webview.onDidReceiveMessage((message: FromPage) => this.receive(message));
    let visible = true;
    panel.onDidChangeViewState(() => {
      if (panel.visible && !visible) this.sendState();
      visible = panel.visible;
      this.returnKeyboard();
    });
    panel.onDidDispose(() => {
      this.panel = undefined;
      this.ready = false;
      this.unsent = [];
    });
    loadPage(panel.webview, 'pictures');
  }

  private send(message: ToPage): void {
    if (this.ready) void this.panel?.webview.postMessage(message);
    else this.unsent.push(message);
  }

  /** A hidden page is left alone, so that it costs a step nothing. */
  private sendState(): void {
    if (!this.ready || !this.panel?.visible) return;
    this.send({ kind: 'state', status: this.debuggee.status, finalGraph: this.finalGraph });
  }

  private async receive(message: FromPage): Promise<void> {
    switch (message.kind) {
      case 'ready':
        this.ready = true;
        this.sendState();
        return this.unsent.splice(0).forEach((waiting) => this.send(waiting));
      case 'open-source':
        this.keepKeyboardUntil = 0;
        return openSource(message.file, message.line);
      case 'request': {
        const { id, name, args } = message;
        if (!PAGE_REQUESTS.includes(name)) return;
        this.steering ||= STEERING_REQUESTS.includes(name);
        return this.debuggee.request(name, args as never).then(
          (body) => this.send({ kind: 'reply', id, body }),
          (error: Error) => this.send({ kind: 'reply', id, error: error.message }),
        );
      }
    }
  }
}

export function registerPictures(debuggee: Debuggee): vscode.Disposable[] {
  const panel = new PicturesPanel(debuggee);
  return [
    panel,
    debuggee.onDidChange(() => panel.follow()),
    onCustomEvent('sycl/taskGraph', (graph) => panel.remember(graph)),
    vscode.debug.onDidStartDebugSession(() => panel.remember(undefined)),
    ...Object.entries(COMMANDS).map(([picture, command]) =>
      registerCommand(command, (options?: RevealOptions) => panel.reveal(picture as PictureName, options)),
    ),
  ];
}
