import { existsSync } from 'node:fs';
import * as vscode from 'vscode';
import { settingDefines, settingFolders } from '../../launch-paths';
import { settingsFor } from '../../launch-settings';
import { engine } from '../../load-engine';
import type { BuildSettings } from '../../headers/header-settings';

async function chooseFolder(): Promise<vscode.WorkspaceFolder | undefined> {
  const folders = vscode.workspace.workspaceFolders ?? [];
  if (folders.length === 0) throw new Error('Open a folder first: C++ extensions keep their settings in it.');
  return folders.length === 1 ? folders[0] : vscode.window.showWorkspaceFolderPick();
}

/** Files change through the editor, which keeps their encoding and unsaved edits, and can undo the change. */
export async function configureHeaders(headerFolder: string): Promise<void> {
  const folder = await chooseFolder();
  if (!folder) return;
  const { copyHeaders, hasCppCompiler, withClangdHeaders, withCppToolsHeaders } = engine();
  const settings = settingsFor(folder.uri);
  const build: BuildSettings = {
    ...copyHeaders(headerFolder, !hasCppCompiler()),
    includePaths: settingFolders(settings, 'includePaths', folder.uri.fsPath),
    defines: settingDefines(settings),
    // "auto" builds a file that needs C++20 as that, so such a file must get no squiggles either.
    standard: settings.get('standard') === 'c++17' ? 'c++17' : 'c++20',
  };
  const files = Object.entries({ '.clangd': withClangdHeaders, '.vscode/c_cpp_properties.json': withCppToolsHeaders });

  const edit = new vscode.WorkspaceEdit();
  const changed: vscode.TextDocument[] = [];
  for (const [name, withHeaders] of files) {
    const uri = vscode.Uri.joinPath(folder.uri, name);
    const document = existsSync(uri.fsPath) ? await vscode.workspace.openTextDocument(uri) : undefined;
    const text = withHeaders(document?.getText() ?? '', build);
    if (!document) edit.createFile(uri, { contents: Buffer.from(text) });
    else if (text !== document.getText()) {
      edit.replace(uri, new vscode.Range(0, 0, document.lineCount, 0), text);
      changed.push(document);
    }
  }
  const applied = await vscode.workspace.applyEdit(edit);
  const saved = await Promise.all(changed.map((document) => document.save()));
  const names = files.map(([name]) => name).join(' and ');
  if (!applied || saved.includes(false)) throw new Error(`${names} could not be written in ${folder.name}.`);
  void vscode.window.showInformationMessage(`clangd and Microsoft C/C++ now find the SYCL headers, through ${names}.`);
}
