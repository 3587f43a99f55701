import * as vscode from 'vscode';
import type { ArgumentsOf, CustomEvents, CustomRequest, DebugStatus, ReplyOf } from '../debug-adapter/requests';

export const DEBUG_TYPE = 'sycl';

/** Listens to one custom event of every SYCL debug session. */
export function onCustomEvent<Name extends keyof CustomEvents>(
  name: Name,
  listener: (body: CustomEvents[Name], session: vscode.DebugSession) => void,
): vscode.Disposable {
  return vscode.debug.onDidReceiveDebugSessionCustomEvent(({ session, event, body }) => {
    if (session.type === DEBUG_TYPE && event === name) listener(body, session);
  });
}

/** Gives the focus to the frame that is chosen in the Call Stack. */
async function followCallStack(item: vscode.DebugThread | vscode.DebugStackFrame | undefined): Promise<void> {
  if (!(item instanceof vscode.DebugStackFrame) || item.session.type !== DEBUG_TYPE) return;
  try {
    await item.session.customRequest('sycl/selectFrame', { frameId: item.frameId });
  } catch {
    // The program has moved on, and its next stop has a focus of its own.
  }
}

/** The program that the status bar, the margin and the pictures show: that of the SYCL session in use. */
export class Debuggee {
  private readonly statuses = new Map<vscode.DebugSession, DebugStatus | undefined>();
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  readonly subscriptions: readonly vscode.Disposable[] = [
    this.changed,
    vscode.debug.onDidStartDebugSession((session) => {
      if (session.type === DEBUG_TYPE) this.update(session, this.statuses.get(session));
    }),
    onCustomEvent('sycl/status', (status, session) => this.update(session, status)),
    vscode.debug.onDidChangeActiveDebugSession(() => this.changed.fire()),
    vscode.debug.onDidChangeActiveStackItem((item) => void followCallStack(item)),
    vscode.debug.onDidTerminateDebugSession((session) => {
      if (this.statuses.delete(session)) this.changed.fire();
    }),
  ];

  get session(): vscode.DebugSession | undefined {
    const active = vscode.debug.activeDebugSession;
    return active && this.statuses.has(active) ? active : [...this.statuses.keys()].at(-1);
  }

  /** Each change makes a new object, so a late reply can tell that it is stale. */
  get status(): DebugStatus | undefined {
    return this.session && this.statuses.get(this.session);
  }

  async request<Name extends CustomRequest>(name: Name, args: ArgumentsOf<Name>): Promise<ReplyOf<Name>> {
    if (!this.session) throw new Error('No SYCL program is being debugged. Press F5 in one first.');
    return this.session.customRequest(name, args);
  }

  private update(session: vscode.DebugSession, status: DebugStatus | undefined): void {
    this.statuses.set(session, status);
    this.changed.fire();
  }
}
