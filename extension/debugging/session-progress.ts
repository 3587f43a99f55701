// A debug session's progress. VS Code would show the protocol's own only after the build, and only in passing.
import type { DebugProtocol } from '@vscode/debugprotocol';
import * as vscode from 'vscode';
import { ProgressDisplay } from '../running/progress';

const displays = new WeakMap<vscode.DebugSession, ProgressDisplay>();

export function progressOf(session: vscode.DebugSession): ProgressDisplay {
  const display = displays.get(session) ?? new ProgressDisplay(() => void vscode.debug.stopDebugging(session));
  displays.set(session, display);
  return display;
}

/** Time that the program spends stopped does not make a kernel long. */
export function trackProgress(session: vscode.DebugSession): vscode.DebugAdapterTracker {
  return {
    onDidSendMessage: ({ event }: DebugProtocol.Event) => event === 'sycl/status' && progressOf(session).restart(),
    onWillStopSession: () => progressOf(session).close(),
  };
}
