// Activation only registers. The toolchain and the debugger are in `engine.entry.ts`.
import type * as vscode from 'vscode';
import { registerCodeLens } from './code-lens';
import { registerCommand } from './commands';
import { registerControls } from './debugging/controls';
import { Debuggee } from './debuggee';
import { registerFirstStop } from './debugging/first-stop';
import { registerInlineValues } from './debugging/inline-values';
import { debugFile, registerLaunch } from './debugging/launch';
import { registerMarginCounts } from './debugging/margin-counts';
import { registerDeviceSwitch } from './device-switch';
import { registerPictures } from './pictures/panel';
import { registerCheckOnSave } from './problems/check-on-save';
import { registerFindingManual } from './problems/finding-manual';
import { registerProblems } from './problems/problems-view';
import { runFile } from './running/run-file';
import { registerShowWgsl } from './running/show-wgsl';
import { registerTeaching } from './teaching/register';

export function activate(context: vscode.ExtensionContext): void {
  const debuggee = new Debuggee();
  context.subscriptions.push(
    debuggee,
    registerCommand('run', (file?: vscode.Uri) => runFile(file)),
    registerCommand('runOnWebGpu', (file?: vscode.Uri) => runFile(file, { device: 'webgpu' })),
    registerCommand('debug', (file?: vscode.Uri) => debugFile(file)),
    ...registerCodeLens(),
    ...registerProblems(),
    ...registerFindingManual(),
    ...registerCheckOnSave(),
    ...registerShowWgsl(),
    ...registerLaunch(),
    ...registerFirstStop(),
    ...registerDeviceSwitch(debuggee),
    ...registerControls(debuggee),
    ...registerMarginCounts(debuggee),
    ...registerInlineValues(),
    ...registerPictures(debuggee),
  );
  registerTeaching(context);
}
