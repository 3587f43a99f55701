import * as vscode from 'vscode';
import type { KernelProfile } from '../../../runtime/observers/profile/profile';
import { readText } from '../../../runtime/platform/source-text';
import { nodePlatform as platform } from '../../../runtime/platform/node/node-platform';
import { runFile } from '../../running/run-file';
import { chooseSource } from '../../source-file';
import { SidePanel } from '../side-panel';

export interface ProfileContent {
  readonly program: string;
  readonly kernels: readonly KernelProfile[];
  /** The lines of each file, as they were for the run. */
  readonly sources: Readonly<Record<string, readonly string[]>>;
}

export interface ShowLine {
  readonly kind: 'show-line';
  readonly file: string;
  readonly line: number;
}

const panel = new SidePanel<ProfileContent, ShowLine>('profile', ({ file, line }) => {
  const selection = new vscode.Range(line - 1, 0, line - 1, 0);
  void vscode.window.showTextDocument(vscode.Uri.file(file), { viewColumn: vscode.ViewColumn.One, selection });
});

/** Runs a file on the CPU, and shows what each line of its kernels did. */
export async function profile(given?: vscode.Uri): Promise<void> {
  const file = await chooseSource(given);
  const report = await runFile(file, { device: 'cpu', profile: true });
  const kernels = report.profile ?? [];
  if (kernels.length === 0) {
    panel.close();
    if (report.stopped) return;
    throw new Error('There is nothing to count, because no kernel ran to its end. The terminal shows the run.');
  }
  const files = new Set(kernels.flatMap(({ lines }) => lines.map((line) => line.file)));
  const sources = Object.fromEntries([...files].map((source) => [source, readText(platform, source).split('\n')]));
  panel.show('Why Is My Kernel Slow?', { program: vscode.workspace.asRelativePath(file), kernels, sources });
}
