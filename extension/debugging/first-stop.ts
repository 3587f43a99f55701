// Helps a newcomer to a first stop, and to see something there.
import type { DebugProtocol } from '@vscode/debugprotocol';
import * as vscode from 'vscode';
import type { CustomEvents } from '../../debug-adapter/requests';
import { debugFile } from './launch';

/** Once for each program is enough for whoever uses F5 just to run. */
const advised = new Set<string>();

async function adviseBreakpoint({ program, args }: vscode.DebugConfiguration): Promise<void> {
  advised.add(program);
  const choice = await vscode.window.showInformationMessage(
    'The program ran to its end, because it has no breakpoint. Click left of a line number to set one.',
    'Stop in the First Kernel',
  );
  if (choice) await debugFile(vscode.Uri.file(program), { args, stopOnEntry: true, stopInFirstKernel: true });
}

/** By default VS Code opens it only at a breakpoint, not at a finding, and then leaves all the variables folded. */
async function openDebugView(): Promise<void> {
  if (vscode.workspace.getConfiguration('debug').get('openDebug') !== 'openOnDebugBreak') return;
  await vscode.commands.executeCommand('workbench.view.debug');
  await vscode.commands.executeCommand('workbench.action.focusActiveEditorGroup');
}

export function trackFirstStop(session: vscode.DebugSession): vscode.DebugAdapterTracker {
  const { noDebug, stopInFirstKernel, program } = session.configuration;
  let stopped = false;
  return {
    onWillStartSession: () => void (noDebug || openDebugView()),
    onDidSendMessage({ event, body }: DebugProtocol.Event) {
      if (event === 'stopped' && !stopped && stopInFirstKernel) {
        void session.customRequest('sycl/runTo', { target: 'kernel' });
      }
      stopped ||= event === 'stopped';
      if (event !== 'sycl/report' || stopped || noDebug || advised.has(program) || vscode.debug.breakpoints.length > 0)
        return;
      const report: CustomEvents['sycl/report'] = body;
      if (!report.stopped && report.kernels.length > 0) void adviseBreakpoint(session.configuration);
    },
  };
}
