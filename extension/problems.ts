// Findings and compile errors in the Problems view.
import * as vscode from 'vscode';
import type { Finding } from '../runtime/findings/finding';
import { countedMessage } from '../runtime/findings/finding-text';
import type { SourceLocation } from '../runtime/source-location';
import { offerHeaderFolder } from './missing-header';
import { characterAt, operandsOf } from './source-text';

const collection = vscode.languages.createDiagnosticCollection('syclscope');
/** Several programs may share a header, so each one's findings are kept apart. */
const findingsByProgram = new Map<string, readonly Finding[]>();

/** Underlines the operand or the word at the column, or else the whole statement. */
function locate({ file, line, column }: SourceLocation): vscode.Location {
  const uri = vscode.Uri.file(file);
  const row = Math.max(line - 1, 0);
  const document = vscode.workspace.textDocuments.find((open) => open.uri.toString() === uri.toString());
  if (!document || row >= document.lineCount) {
    return new vscode.Location(uri, new vscode.Position(row, Math.max(column - 1, 0)));
  }
  const { text, firstNonWhitespaceCharacterIndex: indent } = document.lineAt(row);
  const at = characterAt(text, column);
  const word = /^[\w:]+/.exec(text.slice(at))?.[0];
  const { start, end } =
    operandsOf(text).find((operand) => operand.start === at) ??
    (word && column > 0 ? { start: at, end: at + word.length } : { start: indent, end: text.trimEnd().length });
  return new vscode.Location(uri, new vscode.Range(row, start, row, end));
}

function toDiagnostic(finding: Finding, range: vscode.Range): vscode.Diagnostic {
  const { Error, Warning } = vscode.DiagnosticSeverity;
  const message = countedMessage(finding) + (finding.hint ? `\nHint: ${finding.hint}` : '');
  const diagnostic = new vscode.Diagnostic(range, message, finding.severity === 'error' ? Error : Warning);
  const query = JSON.stringify([finding.code]);
  diagnostic.source = 'SYCL Scope';
  diagnostic.code = {
    value: finding.code,
    target: vscode.Uri.from({ scheme: 'command', path: 'syclscope.explainFinding', query }),
  };
  diagnostic.relatedInformation = finding.related.map(
    (related) => new vscode.DiagnosticRelatedInformation(locate(related), related.message),
  );
  return diagnostic;
}

/** Replaces what Problems shows for one program. */
export function showFindings(program: string, findings: readonly Finding[]): void {
  findingsByProgram.set(vscode.Uri.file(program).fsPath, findings);
  const all = [...findingsByProgram.values()].flat();
  const distinct = new Map(
    all.map((finding) => [`${finding.file}:${finding.line}:${finding.column} ${finding.message}`, finding]),
  );
  const entries = [...distinct.values()].map((finding): [vscode.Uri, vscode.Diagnostic[]] => {
    const { uri, range } = locate(finding);
    return [uri, [toDiagnostic(finding, range)]];
  });
  collection.clear();
  collection.set(entries);
  for (const finding of findings) void offerHeaderFolder(vscode.Uri.file(program), finding);
}

export function revealProblems(): void {
  void vscode.commands.executeCommand('workbench.panel.markers.view.focus');
}

function forgetDeleted({ files }: vscode.FileDeleteEvent): void {
  for (const file of files) showFindings(file.fsPath, []);
}

export function registerProblems(): vscode.Disposable[] {
  return [
    collection,
    vscode.workspace.onDidDeleteFiles(forgetDeleted),
    vscode.workspace.onDidRenameFiles(({ files }) => forgetDeleted({ files: files.map(({ oldUri }) => oldUri) })),
  ];
}
