// "Show WGSL": a read-only document with the shader of each of a file's kernels.
import * as vscode from 'vscode';
import { registerCommand } from '../commands';
import { launchOf, withSettings } from '../launch-settings';
import { revealProblems, showFindings } from '../problems';
import { chooseSource } from '../source-file';
import { cancelCheck } from './check-on-save';
import { ProgressDisplay } from './progress';
import { buildProgram } from './runs';

const SCHEME = 'syclscope-wgsl';

/** Absent where the user cancelled it, or where Problems shows why there is none. */
async function listingOf(file: vscode.Uri): Promise<string | undefined> {
  const cancelled = new AbortController();
  const progress = new ProgressDisplay(() => cancelled.abort());
  const request = { ...withSettings(launchOf(file)), wgsl: true };
  cancelCheck();
  const report = await buildProgram(request, progress.listener, cancelled.signal);
  progress.close();
  if (report.error) throw new Error(report.error);
  if (report.findings.length > 0) {
    showFindings(file.fsPath, report.findings);
    revealProblems();
  }
  return report.wgsl === '' ? '// This program has no kernel.\n' : report.wgsl;
}

export function registerShowWgsl(): vscode.Disposable[] {
  const listings = new Map<string, string>();
  const changed = new vscode.EventEmitter<vscode.Uri>();

  const showWgsl = async (given?: vscode.Uri): Promise<void> => {
    const file = await chooseSource(given);
    const listing = await listingOf(file);
    if (listing === undefined) return;
    const uri = file.with({ scheme: SCHEME, path: `${file.path}.wgsl` });
    listings.set(uri.toString(), listing);
    changed.fire(uri);
    await vscode.window.showTextDocument(uri, { viewColumn: vscode.ViewColumn.Beside });
  };

  return [
    changed,
    registerCommand('showWgsl', showWgsl),
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      onDidChange: changed.event,
      // VS Code also asks when it restores the window.
      provideTextDocumentContent: (uri) =>
        listings.get(uri.toString()) ?? listingOf(uri.with({ scheme: 'file', path: uri.path.replace(/\.wgsl$/, '') })),
    }),
  ];
}
