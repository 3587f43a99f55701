// The status bar's switch between devices, which also tells why a kernel fell back to the CPU.
import * as vscode from 'vscode';
import { DEVICE_CHOICES, type DeviceChoice, DEVICES } from '../runtime/run/devices';
import type { KernelRecord } from '../runtime/run/run';
import { pickRow, registerCommand, statusItem, withoutLinks } from './commands';
import type { Debuggee } from './debuggee';
import { configuredLaunch, settingsFor } from './launch-settings';
import { isSyclDocument, visibleSource } from './source-file';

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

/** The device that `launch.json` fixes for the file in view, whatever the setting says. */
function deviceOfEntry(): string | undefined {
  const file = visibleSource()?.uri;
  return file?.scheme === 'file' ? configuredLaunch(file)?.device : undefined;
}

/** Where the next kernel would run. It is as the user wrote it, and so may be no device at all. */
function currentDevice({ session, status }: Debuggee): string {
  const device = session ? (status?.device ?? session.configuration.device) : deviceOfEntry();
  return String(device ?? settingsFor(visibleSource()?.uri).get('device') ?? 'cpu');
}

function describe(device: string): { label: string; detail: string } {
  if (Object.hasOwn(DEVICES, device)) return DEVICES[device as DeviceChoice];
  return { label: 'unknown device', detail: `The device is one of ${DEVICE_CHOICES.join(', ')}, not ${device}.` };
}

async function offerLaunchJson(device: string): Promise<void> {
  const message = withoutLinks(`launch.json sets "device": "${device}" for this program, so change it there.`);
  if (!(await vscode.window.showInformationMessage(message, 'Open launch.json'))) return;
  await vscode.commands.executeCommand('workbench.action.debug.configure');
}

/** Changes the setting where the user has it, so that a workspace's choice does not hide the new one. */
async function rememberDevice(device: DeviceChoice): Promise<void> {
  const settings = settingsFor(visibleSource()?.uri);
  const { workspaceValue, workspaceFolderValue } = settings.inspect('device') ?? {};
  const { Global, Workspace, WorkspaceFolder } = vscode.ConfigurationTarget;
  await settings.update('device', device, workspaceFolderValue ? WorkspaceFolder : workspaceValue ? Workspace : Global);
}

async function selectDevice(debuggee: Debuggee): Promise<void> {
  const { session } = debuggee;
  const current = currentDevice(debuggee);
  if (!session && deviceOfEntry() !== undefined) return offerLaunchJson(current);
  const title = session ? 'Where Kernels Run for the Rest of This Debug Session' : 'Where Kernels Run';
  const device = await pickRow(title, DEVICES, current);
  if (!device) return;
  forgetFallbacks();
  if (!session) await rememberDevice(device);
  else if (debuggee.session === session) await debuggee.request('sycl/setDevice', { device });
}

export function registerDeviceSwitch(debuggee: Debuggee): vscode.Disposable[] {
  const item = statusItem('device', 'SYCL Device', 'selectDevice', 20);

  const refresh = (): void => {
    const { label, detail } = describe(currentDevice(debuggee));
    const reasons = [...fallbacks].slice(0, FALLBACKS_SHOWN).map(([name, why]) => `${name} ran on the CPU: ${why}`);
    const fellBack = fallbacks.size === 1 ? '1 kernel' : `${fallbacks.size} kernels`;
    item.text = `$(chip) SYCL: ${label}${fallbacks.size > 0 ? ` $(warning) ${fellBack} fell back` : ''}`;
    const fixed = !debuggee.session && deviceOfEntry() !== undefined;
    const action = fixed
      ? "This program's entry in launch.json sets the device."
      : 'Click to choose where kernels run.';
    item.tooltip = [...(reasons.length > 0 ? reasons : [detail]), action].join('\n\n');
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
    vscode.window.onDidChangeActiveTextEditor(refresh),
    vscode.workspace.onDidSaveTextDocument(refresh),
    vscode.workspace.onDidChangeConfiguration(
      (change) => ['syclscope', 'launch'].some((section) => change.affectsConfiguration(section)) && refresh(),
    ),
  ];
}
