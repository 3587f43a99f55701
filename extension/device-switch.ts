// The status bar's switch between devices, which also tells why a kernel fell back to the CPU.
import * as vscode from 'vscode';
import type { DeviceChoice, KernelRecord } from '../runtime/run';
import { registerCommand } from './commands';
import type { Debuggee } from './debugging/debuggee';
import { settingsFor } from './launch-settings';
import { isSyclDocument, visibleSource } from './source-file';

const DEVICES: Record<DeviceChoice, { label: string; detail: string }> = {
  cpu: { label: 'CPU', detail: 'Every check is on, and any work-item can be inspected.' },
  webgpu: { label: 'WebGPU', detail: 'Full speed, unchecked. A kernel with a breakpoint still runs on the CPU.' },
  compare: { label: 'Compare', detail: 'Each kernel runs on both, and the first element that differs is reported.' },
};
const FALLBACKS_SHOWN = 10;

/** Why kernels of the latest run left the device that was asked for, by kernel. */
const fallbacks = new Map<string, string>();
const fallbacksChanged = new vscode.EventEmitter<void>();

export function forgetFallbacks(): void {
  fallbacks.clear();
  fallbacksChanged.fire();
}

export function noteFallback({ name, fallback }: KernelRecord): void {
  if (!fallback || fallbacks.get(name) === fallback) return;
  fallbacks.set(name, fallback);
  fallbacksChanged.fire();
}

function currentDevice(debuggee: Debuggee): DeviceChoice {
  const device = debuggee.status?.device ?? settingsFor(visibleSource()?.uri).get<DeviceChoice>('device');
  return device && device in DEVICES ? device : 'cpu';
}

/** Changes the setting where the user has it, so that a workspace's choice does not hide the new one. */
async function rememberDevice(device: DeviceChoice): Promise<void> {
  const settings = settingsFor(visibleSource()?.uri);
  const { workspaceValue, workspaceFolderValue } = settings.inspect('device') ?? {};
  const { Global, Workspace, WorkspaceFolder } = vscode.ConfigurationTarget;
  await settings.update('device', device, workspaceFolderValue ? WorkspaceFolder : workspaceValue ? Workspace : Global);
}

async function selectDevice(debuggee: Debuggee): Promise<void> {
  const current = currentDevice(debuggee);
  const choices = (Object.keys(DEVICES) as DeviceChoice[]).map((device) => ({
    ...DEVICES[device],
    device,
    description: device === current ? 'selected' : undefined,
  }));
  const title = debuggee.session ? 'Where Kernels Run from Now On' : 'Where Kernels Run';
  const choice = await vscode.window.showQuickPick(choices, { title });
  if (!choice) return;
  forgetFallbacks();
  // A program that has just ended refuses, and the choice must still hold for the next run.
  if (debuggee.session) await debuggee.request('sycl/setDevice', { device: choice.device }).catch(() => {});
  await rememberDevice(choice.device);
}

export function registerDeviceSwitch(debuggee: Debuggee): vscode.Disposable[] {
  const item = vscode.window.createStatusBarItem('device', vscode.StatusBarAlignment.Left, 20);
  item.name = 'SYCL Device';
  item.command = 'syclscope.selectDevice';

  const refresh = (): void => {
    const { label, detail } = DEVICES[currentDevice(debuggee)];
    const reasons = [...fallbacks].slice(0, FALLBACKS_SHOWN).map(([name, why]) => `${name} ran on the CPU: ${why}`);
    const fellBack = fallbacks.size === 1 ? '1 kernel' : `${fallbacks.size} kernels`;
    item.text = `$(chip) SYCL: ${label}${fallbacks.size > 0 ? ` $(warning) ${fellBack} fell back` : ''}`;
    item.tooltip = [...(reasons.length > 0 ? reasons : [detail]), 'Click to choose where kernels run.'].join('\n\n');
    if (debuggee.session || isSyclDocument(visibleSource())) item.show();
    else item.hide();
  };
  refresh();
  return [
    item,
    registerCommand('selectDevice', () => selectDevice(debuggee)),
    fallbacksChanged.event(refresh),
    debuggee.onDidChange(refresh),
    vscode.window.onDidChangeVisibleTextEditors(refresh),
    vscode.workspace.onDidSaveTextDocument(refresh),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration('syclscope') && refresh()),
  ];
}
