import { randomBytes } from 'node:crypto';
import * as vscode from 'vscode';
import { installedPath } from '../../runtime/installation';

/**
 * Shows the bundle of `NAME.webview.ts` in an empty page, with the style sheets that the script imports.
 * The page can load nothing else: no inline style or script, no frame, no network.
 */
export function loadPage(webview: vscode.Webview, name: string, { styled = true } = {}): void {
  const dist = vscode.Uri.file(installedPath('dist'));
  const address = (file: string): vscode.Uri => webview.asWebviewUri(vscode.Uri.joinPath(dist, file));
  const nonce = randomBytes(16).toString('base64');
  const policy = `default-src 'none'; script-src 'nonce-${nonce}'; style-src ${webview.cspSource}; img-src data:`;
  webview.options = { enableScripts: true, localResourceRoots: [dist] };
  webview.html = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    ${styled ? `<link rel="stylesheet" href="${address(`${name}.css`)}">` : ''}
  </head>
  <body><script nonce="${nonce}" src="${address(`${name}.js`)}"></script></body>
</html>`;
}
