import * as vscode from 'vscode';
import { codeOnly, usesSycl } from '../../source-text';
import { termFor } from './glossary';

export function provideHover(document: vscode.TextDocument, position: vscode.Position): vscode.Hover | undefined {
  const range = document.getWordRangeAtPosition(position, /\w+/);
  const text = document.getText();
  if (!range || !usesSycl(text)) return undefined;
  const code = codeOnly(text);
  const start = document.offsetAt(range.start);
  const term = termFor(
    code.slice(start, document.offsetAt(range.end)),
    code.slice(start - range.start.character, start),
    /\busing\s+namespace\s+(cl::)?sycl\s*;/.test(code),
  );
  return term && new vscode.Hover(new vscode.MarkdownString(term.text).appendCodeblock(term.example, 'cpp'), range);
}
