// Activation only registers. The toolchain and the debugger are in `engine.entry.ts`.
import path from 'node:path';
import * as vscode from 'vscode';
import { registerCodeLens } from './code-lens';
import { registerCommand } from './commands';
import { registerControls } from './debugging/controls';
import { DEBUG_TYPE, Debuggee } from './debuggee';
import { trackFirstStop } from './debugging/first-stop';
import { registerInlineValues } from './debugging/inline-values';
import { debugFile, registerLaunch } from './debugging/launch';
import { registerMarginCounts } from './debugging/margin-counts';
import { registerDeviceSwitch } from './device-switch';
import { registerPictures } from './pictures/panel';
import { showPortability } from './portability/portability-panel';
import { registerCheckOnSave } from './problems/check-on-save';
import { explainFinding } from './problems/finding-manual';
import { registerProblems } from './problems/problems-view';
import { runFile } from './running/run-file';
import { registerShowWgsl } from './running/show-wgsl';
import { registerExercises } from './teaching/exercises/exercise-commands';
import { configureHeaders } from './teaching/language/configure-headers';
import { provideHover } from './teaching/language/hovers';
import { registerLessons } from './teaching/lessons/lesson-commands';
import { openSample } from './teaching/open-sample';
import { profile } from './teaching/profile/profile-panel';

export function activate(context: vscode.ExtensionContext): void {
  const debuggee = new Debuggee();
  const storage = (name: string): string => path.join(context.globalStorageUri.fsPath, name);
  context.subscriptions.push(
    ...debuggee.subscriptions,
    registerCommand('run', (file?: vscode.Uri) => runFile(file)),
    registerCommand('runOnWebGpu', (file?: vscode.Uri) => runFile(file, { device: 'webgpu' })),
    registerCommand('debug', (file?: vscode.Uri) => debugFile(file)),
    registerCommand('explainFinding', explainFinding),
    registerCommand('openSample', (name?: string) => openSample(storage('samples'), name)),
    registerCommand('profile', profile),
    registerCommand('portability', showPortability),
    registerCommand('configureHeaders', () => configureHeaders(storage('headers'))),
    vscode.languages.registerHoverProvider('cpp', { provideHover }),
    ...registerCodeLens(),
    ...registerProblems(),
    ...registerCheckOnSave(),
    ...registerShowWgsl(),
    ...registerLaunch(),
    vscode.debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, { createDebugAdapterTracker: trackFirstStop }),
    ...registerDeviceSwitch(debuggee),
    ...registerControls(debuggee),
    ...registerMarginCounts(debuggee),
    ...registerInlineValues(),
    ...registerPictures(debuggee),
    ...registerExercises(context.globalState),
    ...registerLessons(),
  );
}
