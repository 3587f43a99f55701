import { existsSync } from 'node:fs';
import * as vscode from 'vscode';
import { settingsFor } from '../../launch-settings';
import { copyHeaders, hasCppCompiler } from './header-copy';
import { withClangdHeaders, withCppToolsHeaders } from './header-settings';

const FILES = [
  ['.clangd', withClangdHeaders],
  ['.vscode/c_cpp_properties.json', withCppToolsHeaders],
] as const;

async function chooseFolder(): Promise<vscode.WorkspaceFolder | undefined> {
  const folders = vscode.workspace.workspaceFolders ?? [];
  if (folders.length === 0) throw new Error('Open a folder first: C++ extensions keep their settings in it.');
  return folders.length === 1 ? folders[0] : vscode.window.showWorkspaceFolderPick();
}

/** Files change through the editor, which keeps their encoding and unsaved edits, and can undo the change. */
export async function configureHeaders(headerFolder: string): Promise<void> {
  const folder = await chooseFolder();
  if (!folder) return;
  const headers = copyHeaders(headerFolder, !hasCppCompiler());
  const standard = settingsFor(folder.uri).get('standard', 'c++17');

  const edit = new vscode.WorkspaceEdit();
  const changed: vscode.TextDocument[] = [];
  for (const [name, withHeaders] of FILES) {
    const uri = vscode.Uri.joinPath(folder.uri, name);
    const document = existsSync(uri.fsPath) ? await vscode.workspace.openTextDocument(uri) : undefined;
    const text = withHeaders(document?.getText() ?? '', headers, standard);
    if (!document) edit.createFile(uri, { contents: Buffer.from(text) });
    else if (text !== document.getText()) {
      edit.replace(uri, new vscode.Range(0, 0, document.lineCount, 0), text);
      changed.push(document);
    }
  }
  const applied = await vscode.workspace.applyEdit(edit);
  const saved = await Promise.all(changed.map((document) => document.save()));
  const names = FILES.map(([name]) => name).join(' and ');
  if (!applied || saved.includes(false)) throw new Error(`${names} could not be written in ${folder.name}.`);
  void vscode.window.showInformationMessage(`clangd and Microsoft C/C++ now find the SYCL headers, through ${names}.`);
}
