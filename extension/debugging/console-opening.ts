// When the Debug Console opens by itself. It would cover the lower pictures, so while those are in view it waits.
import type { DebugProtocol } from '@vscode/debugprotocol';
import * as vscode from 'vscode';
import { picturesAreInView } from '../pictures/panel';

/** A stop that follows the first output this soon brings the pictures, which then keep their room. */
const DELAY_MS = 1000;

function openConsole(): void {
  void vscode.commands.executeCommand('workbench.panel.repl.view.focus', { preserveFocus: true });
}

export function trackOutput({ configuration }: vscode.DebugSession): vscode.DebugAdapterTracker | undefined {
  if (!configuration.openConsoleOnOutput) return undefined;
  let opened = false;
  let timer: NodeJS.Timeout | undefined;
  const openIfRoom = (): void => {
    timer = undefined;
    opened = !picturesAreInView();
    if (opened) openConsole();
  };
  return {
    onDidSendMessage({ event, body }: DebugProtocol.Event) {
      // Findings have a source, and are in Problems.
      if (event === 'output' && !body.source && !opened) timer ??= setTimeout(openIfRoom, DELAY_MS);
      if (event === 'sycl/inputWanted' || (event === 'sycl/report' && body.coverage && !body.stopped)) openConsole();
    },
    onWillStopSession: () => clearTimeout(timer),
  };
}
