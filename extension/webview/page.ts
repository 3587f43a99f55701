import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import type * as vscode from 'vscode';
import { installedPath } from '../../runtime/platform/node/installation';

/**
 * Shows the bundle of `NAME.webview.ts` in an empty page, with the style sheets that the script imports. Both are part
 * of the page, since in a remote window each file that it fetched would keep it blank for longer. It can load nothing.
 */
export function loadPage(webview: vscode.Webview, name: string): void {
  const bundled = (suffix: string): string => {
    const file = installedPath('dist', name + suffix);
    return existsSync(file) ? readFileSync(file, 'utf8') : '';
  };
  const nonce = randomBytes(16).toString('base64');
  const policy = `default-src 'none'; script-src 'nonce-${nonce}'; style-src 'nonce-${nonce}'; img-src data:`;
  webview.options = { enableScripts: true, localResourceRoots: [] };
  webview.html = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <style nonce="${nonce}">${bundled('.css')}</style>
  </head>
  <body><script nonce="${nonce}">${bundled('.js')}</script></body>
</html>`;
}
