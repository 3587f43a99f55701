// The editor tab that holds the pictures, beside the source.
import * as vscode from 'vscode';
import type { ReplyOf, TaskGraph } from '../../debug-adapter/requests';
import { installedPath } from '../../runtime/platform/node/installation';
import { registerCommand } from '../commands';
import { DEBUG_TYPE, type Debuggee, onCustomEvent } from '../debuggee';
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

const VIEW_TYPE = 'syclscope.pictures';
const COMMANDS: Record<PictureName, string> = {
  grid: 'showGrid',
  barriers: 'showBarriers',
  memory: 'showMemory',
  graph: 'showTaskGraph',
};
const STEERING_REQUESTS: readonly PageRequest[] = ['sycl/focus', 'sycl/runTo', 'sycl/lastWrite'];

async function openSource(file: string, line: number): Promise<void> {
  const uri = vscode.Uri.file(file);
  const shown = vscode.window.visibleTextEditors.find(({ document }) => document.uri.fsPath === uri.fsPath);
  const selection = new vscode.Range(line - 1, 0, line - 1, 0);
  await vscode.window.showTextDocument(uri, { selection, viewColumn: shown?.viewColumn ?? vscode.ViewColumn.One });
}

export function picturesAreInView(): boolean {
  return vscode.window.tabGroups.all.some(
    ({ activeTab }) =>
      activeTab?.input instanceof vscode.TabInputWebview && activeTab.input.viewType.endsWith(VIEW_TYPE),
  );
}

function willStop({ configuration: { noDebug, stopOnEntry, program } }: vscode.DebugSession): boolean {
  const inProgram = (breakpoint: vscode.Breakpoint): boolean =>
    breakpoint instanceof vscode.SourceBreakpoint && breakpoint.location.uri.fsPath === vscode.Uri.file(program).fsPath;
  return !noDebug && (stopOnEntry || vscode.debug.breakpoints.some((each) => each.enabled && inProgram(each)));
}

class PicturesPanel {
  private panel?: vscode.WebviewPanel;
  private ready = false;
  private unsent: ToPage[] = [];
  private finalGraph?: TaskGraph;
  /** The session for which the page was opened ahead of its first stop. */
  private awaited?: vscode.DebugSession;
  /** The page has asked for a move, whose stop VS Code has not shown yet. */
  private steering = false;
  /** The pictures open by themselves once in a session, so that they stay closed if the user closes them. */
  private readonly offeredTo = new WeakSet<vscode.DebugSession>();

  constructor(private readonly debuggee: Debuggee) {}

  reveal(picture: PictureName, { preserveFocus = false, memory, expression }: RevealOptions = {}): void {
    this.open(preserveFocus);
    this.send({ kind: 'reveal', picture, preserveFocus, memory, expression });
  }

  /** A page takes seconds to load, so it does that while the program compiles. */
  expect(session: vscode.DebugSession): void {
    if (this.panel || !willStop(session)) return;
    this.offer(session);
    this.awaited = this.panel && session;
  }

  /** After a compile error, say, the page would only be in the way. */
  stopExpecting(session: vscode.DebugSession): void {
    if (this.awaited !== session) return;
    this.awaited = undefined;
    this.panel?.dispose();
  }

  follow(): void {
    const { session, status } = this.debuggee;
    if (status?.stopped) this.awaited = undefined;
    if (!session) this.steering = false;
    if (session && status?.launch) this.offer(session);
    this.sendState();
  }

  remember(graph: TaskGraph | undefined): void {
    this.finalGraph = graph;
    this.sendState();
  }

  /**
   * At each stop VS Code gives the keyboard to the source, which would interrupt whoever steers from the page.
   * It announces the stop's frame only after that. `reveal` would not do: so soon after the page has lost the
   * keyboard, it may leave it with the frame around the page.
   */
  returnKeyboard(): void {
    if (this.steering && this.panel?.visible) this.send({ kind: 'take-keyboard' });
    this.steering = false;
  }

  private offer(session: vscode.DebugSession): void {
    if (this.offeredTo.has(session)) return;
    this.offeredTo.add(session);
    if (settingsFor(session.workspaceFolder?.uri).get('openPictures')) this.open(true);
  }

  private open(preserveFocus: boolean): void {
    if (this.panel) return this.panel.reveal(this.panel.viewColumn, preserveFocus);
    const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus };
    this.adopt(vscode.window.createWebviewPanel(VIEW_TYPE, 'SYCL Scope', place, { retainContextWhenHidden: true }));
  }

  adopt(panel: vscode.WebviewPanel): void {
    if (this.panel) return void panel.dispose();
    this.panel = panel;
    panel.iconPath = vscode.Uri.file(installedPath('media', 'icon.png'));
    panel.webview.onDidReceiveMessage((message: FromPage) => this.receive(message));
    let visible = true;
    panel.onDidChangeViewState(() => {
      if (panel.visible && !visible) this.sendState();
      visible = panel.visible;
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
    const { debuggee, awaited, finalGraph } = this;
    this.send({ kind: 'state', status: debuggee.status, starting: awaited !== undefined, finalGraph });
  }

  private async receive(message: FromPage): Promise<void> {
    switch (message.kind) {
      case 'ready':
        this.ready = true;
        this.sendState();
        return this.unsent.splice(0).forEach((waiting) => this.send(waiting));
      case 'open-source':
        return openSource(message.file, message.line);
      case 'request':
        if (PAGE_REQUESTS.includes(message.name)) await this.answer(message);
    }
  }

  private async answer({ id, name, args }: FromPage & { kind: 'request' }): Promise<void> {
    const { status } = this.debuggee;
    const steers = STEERING_REQUESTS.includes(name);
    this.steering ||= steers;
    try {
      const body = await this.debuggee.request(name, args as never);
      if (name === 'sycl/lastWrite' && !(body as ReplyOf<typeof name>).writer) this.steering = false;
      this.send({ kind: 'reply', id, body });
    } catch (error) {
      if (steers) this.steering = false;
      // A question about a stop that is over gets no reply: the page drops it when the next state comes.
      const now = await this.debuggee.request('sycl/status', {}).catch(() => undefined);
      const current = now?.stopped && this.debuggee.status === status;
      if (current || steers) this.send({ kind: 'reply', id, error: (error as Error).message });
    }
  }
}

export function registerPictures(debuggee: Debuggee): vscode.Disposable[] {
  const panel = new PicturesPanel(debuggee);
  return [
    // Without this, a window that is opened again has an empty, locked column in the pictures' place.
    vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
      deserializeWebviewPanel: async (restored) => panel.adopt(restored),
    }),
    debuggee.onDidChange(() => panel.follow()),
    vscode.debug.onDidChangeActiveStackItem((item) => item instanceof vscode.DebugStackFrame && panel.returnKeyboard()),
    vscode.debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, {
      createDebugAdapterTracker: (session) => ({
        onWillStartSession: () => panel.expect(session),
        onWillStopSession: () => panel.stopExpecting(session),
      }),
    }),
    onCustomEvent('sycl/taskGraph', (graph) => panel.remember(graph)),
    vscode.debug.onDidStartDebugSession(() => panel.remember(undefined)),
    ...Object.entries(COMMANDS).map(([picture, command]) =>
      registerCommand(command, (options?: RevealOptions) => panel.reveal(picture as PictureName, options)),
    ),
  ];
}
