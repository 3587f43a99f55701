// Compile errors and broken kernel restrictions, each time a SYCL file is saved.
import * as vscode from 'vscode';
import type { Finding } from '../../runtime/findings/finding';
import { launchOf, settingsFor, withSettings } from '../launch-settings';
import { showFindings } from '../problems';
import { isHeader, isSyclDocument } from '../source-file';
import { buildProgram } from './runs';

/** Run and Debug save first. This leaves them the time to cancel the check, whose work they do themselves. */
const DELAY_MS = 400;

let pending: AbortController | undefined;
let lastChecked: vscode.Uri | undefined;

export function cancelCheck(): void {
  pending?.abort();
}

async function check(file: vscode.Uri, signal: AbortSignal): Promise<void> {
  const warnings: Finding[] = [];
  const launch = withSettings(launchOf(file));
  const building = buildProgram(launch, { compilerWarning: (warning) => warnings.push(warning) }, signal);
  void vscode.window.withProgress({ location: vscode.ProgressLocation.Window, title: 'Checking SYCL' }, () => building);
  const { findings, error } = await building;
  if (error) throw new Error(error);
  if (!signal.aborted) showFindings(file.fsPath, [...findings, ...warnings]);
}

/** A header is checked through the program that was last checked. */
function programOf(document: vscode.TextDocument): vscode.Uri | undefined {
  if (document.uri.scheme !== 'file') return undefined;
  if (isHeader(document.uri)) return lastChecked;
  return isSyclDocument(document) ? document.uri : undefined;
}

function onSave(document: vscode.TextDocument): void {
  const file = programOf(document);
  if (!file || !settingsFor(file).get('checkOnSave')) return;
  lastChecked = file;
  cancelCheck();
  const { signal } = (pending = new AbortController());
  setTimeout(() => {
    if (signal.aborted) return;
    check(file, signal).catch((error: Error) =>
      vscode.window.setStatusBarMessage(`SYCL Scope: ${error.message}`, 8000),
    );
  }, DELAY_MS);
}

export function registerCheckOnSave(): vscode.Disposable[] {
  return [vscode.workspace.onDidSaveTextDocument(onSave), { dispose: cancelCheck }];
}
