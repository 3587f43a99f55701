// "Explain a Finding": the manual's section on one code, beside the source.
import { randomBytes } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import * as vscode from 'vscode';
import { FINDING_CODES, type FindingCode } from '../runtime/findings/finding';
import { manualLink } from '../runtime/findings/manual-link';
import { readText } from '../runtime/toolchain/source-text';
import { registerCommand } from './commands';

const STYLE = `
  body { max-width: 60em; line-height: 1.5; }
  pre { padding: 10px; overflow: auto; border-radius: 4px; background: var(--vscode-textCodeBlock-background); }
  pre code { color: inherit; background: none; }
  th, td { padding-right: 1em; text-align: left; }`;

let panel: vscode.WebviewPanel | undefined;

async function explainFinding(given?: string): Promise<void> {
  const code = given ?? (await vscode.window.showQuickPick(Object.keys(FINDING_CODES), { title: 'Explain a Finding' }));
  if (!code) return;
  const sections = readText(fileURLToPath(manualLink(code as FindingCode))).split(/^(?=## )/m);
  const section = sections.find((text) => text.startsWith(`## ${code}\n`));
  if (!section) throw new Error(`The manual has no section on "${code}".`);
  const body = await vscode.commands.executeCommand<string>('markdown.api.render', section);

  if (panel) panel.reveal();
  else {
    panel = vscode.window.createWebviewPanel('syclscope.finding', code, vscode.ViewColumn.Beside);
    panel.onDidDispose(() => (panel = undefined));
  }
  const nonce = randomBytes(16).toString('base64');
  panel.title = code;
  panel.webview.html = `<!doctype html>
<html lang="en">
  <head>
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'nonce-${nonce}'">
    <style nonce="${nonce}">${STYLE}</style>
  </head>
  <body>${body}</body>
</html>`;
}

export function registerFindingManual(): vscode.Disposable[] {
  return [registerCommand('explainFinding', explainFinding), { dispose: () => panel?.dispose() }];
}
