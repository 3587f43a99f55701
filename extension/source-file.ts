import path from 'node:path';
import * as vscode from 'vscode';
import { usesSycl } from './source-text';

const HEADER = /\.(h|hh|hpp|hxx|h\+\+|inl|ipp|tpp)$/i;

export function isHeader(file: vscode.Uri): boolean {
  return HEADER.test(file.path);
}

export function isSyclDocument(document: vscode.TextDocument | undefined): document is vscode.TextDocument {
  return document?.languageId === 'cpp' && usesSycl(document.getText());
}

/** A file on disk that a program may be built from. */
export function isSourceDocument({ uri, languageId }: vscode.TextDocument): boolean {
  return uri.scheme === 'file' && (['c', 'cpp'].includes(languageId) || isHeader(uri));
}

/** The C++ file in front of the user, also while the pictures or a preview beside it have the focus. */
export function visibleSource(): vscode.TextDocument | undefined {
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  return editors.find((editor) => editor?.document.languageId === 'cpp')?.document;
}

/** The file that a command should build. Edited files are saved first, since the compiler reads the disk. */
export async function chooseSource(given?: vscode.Uri): Promise<vscode.Uri> {
  let file = given instanceof vscode.Uri ? given : visibleSource()?.uri;
  if (!file) throw new Error('Open a SYCL C++ file first.');
  if (file.scheme === 'untitled') file = await vscode.workspace.save(file);
  if (file?.scheme !== 'file') throw new Error('Save the program as a .cpp file first.');
  if (isHeader(file)) throw new Error(`${path.basename(file.fsPath)} is a header. Open the file that holds main.`);
  for (const document of vscode.workspace.textDocuments) {
    if (!document.isDirty || !isSourceDocument(document)) continue;
    if (!(await document.save())) throw new Error(`${path.basename(document.fileName)} could not be saved.`);
  }
  return file;
}
