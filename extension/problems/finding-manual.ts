// "Explain a Finding": the manual's section on one code, beside the source.
import * as vscode from 'vscode';
import { FINDING_CODES } from '../../runtime/findings/finding';
import { readText } from '../../runtime/platform/source-text';
import { nodePlatform as platform } from '../../runtime/platform/node/node-platform';
import { MarkdownPanel } from '../webview/markdown-panel';

const panel = new MarkdownPanel('syclscope.finding', { viewColumn: vscode.ViewColumn.Beside });

export async function explainFinding(given?: string): Promise<void> {
  const code = given ?? (await vscode.window.showQuickPick(Object.keys(FINDING_CODES), { title: 'Explain a Finding' }));
  if (!code) return;
  const sections = readText(platform, platform.installedPath('docs', 'findings.md')).split(/^(?=## )/m);
  const section = sections.find((text) => text.startsWith(`## ${code}\n`));
  if (!section) throw new Error(`The manual has no section on "${code}".`);
  await panel.show(code, section);
}
