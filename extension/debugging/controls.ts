// The commands and status bar items that steer a stopped kernel.
import { idText } from '../../runtime/base/id-text';
import * as vscode from 'vscode';
import type { StepMode } from '../../debug-adapter/requests';
import { pickRow, registerCommand, statusItem, withoutLinks } from '../commands';
import { elementAt } from '../source-text';
import { parseWorkItem, rangeText } from '../work-item-text';
import type { Debuggee } from '../debuggee';

const STEP_MODES: Record<StepMode, { label: string; detail: string }> = {
  group: { label: 'Step the group', detail: 'Every work-item of the work-group takes each step, in lockstep.' },
  'work-item': { label: 'Step one work-item', detail: 'The others stay where they are, until a barrier needs them.' },
};

/** What the Variables view passes to a command of its context menu. */
interface VariableContext {
  readonly variable?: { readonly name: string; readonly evaluateName?: string };
}

async function focusWorkItem(debuggee: Debuggee): Promise<void> {
  const launch = debuggee.status?.launch;
  if (!launch) throw new Error('Stop inside a kernel first, to choose one of its work-items.');
  const { globalId, groupId, localId } = launch.focus;
  const text = await vscode.window.showInputBox({
    title: `Focus a Work-Item of ${rangeText(launch.globalRange)}`,
    prompt: `A global id, or "group ${groupId.join(', ')} local ${localId.join(', ')}".`,
    value: globalId.join(', '),
    validateInput(typed) {
      try {
        parseWorkItem(typed, launch);
        return undefined;
      } catch (error) {
        return (error as Error).message;
      }
    },
  });
  if (text !== undefined) await debuggee.request('sycl/focus', parseWorkItem(text, launch));
}

async function selectStepMode(debuggee: Debuggee): Promise<void> {
  const mode = await pickRow('What a Step Moves', STEP_MODES, debuggee.status?.stepMode);
  if (mode) await debuggee.request('sycl/setStepMode', { mode });
}

function elementInEditor(): string | undefined {
  const editor = vscode.window.activeTextEditor;
  if (!editor) return undefined;
  const { document, selection } = editor;
  if (!selection.isEmpty && selection.isSingleLine) return document.getText(selection);
  return elementAt(document.lineAt(selection.active).text, selection.active.character);
}

/** `from` is a row of the Variables view, the file of the editor's menu, or nothing in the Command Palette. */
async function goToLastWriter(debuggee: Debuggee, from?: VariableContext | vscode.Uri): Promise<void> {
  const pointedAt = from instanceof vscode.Uri ? elementInEditor() : from?.variable?.evaluateName;
  const expression =
    pointedAt ??
    (await vscode.window.showInputBox({
      title: 'Who Last Wrote This?',
      prompt: 'An element of local or global memory, such as tile[3].',
      value: elementInEditor(),
    }));
  if (!expression) return;
  const { description } = await debuggee.request('sycl/lastWrite', { expression });
  void vscode.window.showInformationMessage(withoutLinks(description));
}

export function registerControls(debuggee: Debuggee): vscode.Disposable[] {
  const focus = statusItem('focus', 'SYCL Work-Item', 'focusWorkItem', 19);
  const stepMode = statusItem('stepMode', 'SYCL Step Mode', 'selectStepMode', 18);
  focus.tooltip = 'The work-item whose variables are shown. Click to choose another.';

  const refresh = (): void => {
    const { status } = debuggee;
    void vscode.commands.executeCommand('setContext', 'syclscope.inKernel', status?.launch !== undefined);
    if (status?.launch) {
      const { globalId, groupId, localId } = status.launch.focus;
      focus.text = `$(target) Work-item ${idText(globalId)}: group ${idText(groupId)}, local ${idText(localId)}`;
      stepMode.text = `$(debug-step-over) ${STEP_MODES[status.stepMode].label}`;
      stepMode.tooltip = STEP_MODES[status.stepMode].detail;
      for (const item of [focus, stepMode]) item.show();
    } else if (status?.stopped !== false) {
      // While the program runs they stay, or they would blink at every step.
      for (const item of [focus, stepMode]) item.hide();
    }
  };

  return [
    focus,
    stepMode,
    debuggee.onDidChange(refresh),
    registerCommand('focusWorkItem', () => focusWorkItem(debuggee)),
    registerCommand('selectStepMode', () => selectStepMode(debuggee)),
    registerCommand('lastWriter', (from?: VariableContext | vscode.Uri) => goToLastWriter(debuggee, from)),
    registerCommand('runToBarrier', () => debuggee.request('sycl/runTo', { target: 'barrier' })),
    registerCommand('runToGroup', () => debuggee.request('sycl/runTo', { target: 'group' })),
    registerCommand('runToKernel', () => debuggee.request('sycl/runTo', { target: 'kernel' })),
  ];
}
