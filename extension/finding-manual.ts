// "Explain a Finding": the manual's section on one code, beside the source.
import { fileURLToPath } from 'node:url';
import * as vscode from 'vscode';
import { FINDING_CODES, type FindingCode } from '../runtime/findings/finding';
import { manualLink } from '../runtime/findings/manual-link';
import { readText } from '../runtime/toolchain/source-text';
import { registerCommand } from './commands';
import { MarkdownPanel } from './webview/markdown-panel';

const panel = new MarkdownPanel('syclscope.finding', { viewColumn: vscode.ViewColumn.Beside });

async function explainFinding(given?: string): Promise<void> {
  const code = given ?? (await vscode.window.showQuickPick(Object.keys(FINDING_CODES), { title: 'Explain a Finding' }));
  if (!code) return;
  const sections = readText(fileURLToPath(manualLink(code as FindingCode))).split(/^(?=## )/m);
  const section = sections.find((text) => text.startsWith(`## ${code}\n`));
  if (!section) throw new Error(`The manual has no section on "${code}".`);
  await panel.show(code, section);
}

export function registerFindingManual(): vscode.Disposable[] {
  return [registerCommand('explainFinding', explainFinding)];
}
