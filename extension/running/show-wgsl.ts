// "Show WGSL": a read-only document with the shader of each of a file's kernels.
import * as vscode from 'vscode';
import type { RunReport } from '../../runtime/session/request';
import { registerCommand } from '../commands';
import { launchOf, withSettings } from '../launch-settings';
import { cancelCheck } from '../problems/check-on-save';
import { AttemptProblems, revealProblems } from '../problems/problems-view';
import { chooseSource, isSourceDocument } from '../source-file';
import { ProgressDisplay } from './progress';
import { buildProgram } from '../runs';

const SCHEME = 'syclscope-wgsl';

const comment = (text: string): string => `${text.replace(/^/gm, '// ')}\n`;

async function build(file: vscode.Uri, cancelled = new AbortController()): Promise<RunReport> {
  const launch = withSettings(launchOf(file));
  const progress = new ProgressDisplay(() => cancelled.abort());
  const problems = new AttemptProblems(launch, false);
  cancelCheck(launch.program);
  const report = await buildProgram({ ...launch, wgsl: true }, progress, cancelled.signal);
  progress.close();
  problems.ended(report);
  return report;
}

function listingOf({ wgsl, error, stopped }: RunReport): string {
  if (wgsl !== undefined) return wgsl || comment('This program has no kernel.');
  return comment(error ?? (stopped ? 'The build was cancelled.' : 'The program does not compile. Problems says why.'));
}

/** The shaders of the files whose tabs are open. Each is made again whenever a source is saved. */
class WgslDocuments implements vscode.TextDocumentContentProvider {
  readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;
  /** Those that `show` has just made. */
  private readonly fresh = new Map<string, string>();

  async show(given?: vscode.Uri): Promise<void> {
    const file = await chooseSource(given);
    const report = await build(file);
    if (report.error) throw new Error(report.error);
    if (report.findings.length > 0) revealProblems();
    if (report.wgsl === undefined) return;
    const uri = file.with({ scheme: SCHEME, path: `${file.path}.wgsl` });
    this.fresh.set(uri.toString(), listingOf(report));
    this.changed.fire(uri);
    await vscode.window.showTextDocument(uri, { viewColumn: vscode.ViewColumn.Beside });
  }

  outdate(): void {
    this.fresh.clear();
    for (const { input } of vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs)) {
      if (input instanceof vscode.TabInputText && input.uri.scheme === SCHEME) this.changed.fire(input.uri);
    }
  }

  /** VS Code also asks when it restores the window, and cancels a question that a later one replaces. */
  async provideTextDocumentContent(uri: vscode.Uri, token: vscode.CancellationToken): Promise<string> {
    const cancelled = new AbortController();
    token.onCancellationRequested(() => cancelled.abort());
    const file = uri.with({ scheme: 'file', path: uri.path.replace(/\.wgsl$/, '') });
    return (
      this.fresh.get(uri.toString()) ?? build(file, cancelled).then(listingOf, (error: Error) => comment(error.message))
    );
  }
}

export function registerShowWgsl(): vscode.Disposable[] {
  const documents = new WgslDocuments();
  return [
    documents.changed,
    registerCommand('showWgsl', (file?: vscode.Uri) => documents.show(file)),
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, documents),
    vscode.workspace.onDidSaveTextDocument((document) => isSourceDocument(document) && documents.outdate()),
  ];
}
