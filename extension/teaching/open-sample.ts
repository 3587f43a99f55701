import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { copySample, isSamplesFolder } from '../../runtime/course/copy-course';
import { installedPath } from '../../runtime/platform/node/installation';
import { nodePlatform as platform } from '../../runtime/platform/node/node-platform';

const FOLDERS = ['', 'bugs'];
const FIRST = 'reverse-array.cpp';

/** Each sample, with the first sentence of its opening comment. */
function samples(): vscode.QuickPickItem[] {
  return FOLDERS.flatMap((folder) =>
    readdirSync(installedPath('samples', folder))
      .filter((name) => name.endsWith('.cpp'))
      .sort((a, b) => Number(b === FIRST) - Number(a === FIRST))
      .map((name) => path.posix.join(folder, name))
      .map((label) => ({
        label,
        detail: /^\/\/ (.*?\.)\s/.exec(readFileSync(installedPath('samples', label), 'utf8'))?.[1],
      })),
  );
}

/** Opens a copy that the user may change: the workspace's, or else one in `ownFolder`, which updates leave alone. */
export async function openSample(ownFolder: string, wanted?: string): Promise<void> {
  const all = samples();
  const sample =
    all.find(({ label }) => label === wanted) ?? (await vscode.window.showQuickPick(all, { title: 'Open a Sample' }));
  if (!sample) return;
  const folders = (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath);
  const file = path.join(folders.find((folder) => isSamplesFolder(platform, folder)) ?? ownFolder, sample.label);
  copySample(platform, sample.label, file);
  await vscode.window.showTextDocument(vscode.Uri.file(file), { preview: false });
}
