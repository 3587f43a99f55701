import { randomBytes } from 'node:crypto';
import * as vscode from 'vscode';

const STYLE = `
  body { max-width: 60em; padding-bottom: 2em; font-size: calc(var(--vscode-font-size) + 1px); line-height: 1.5; }
  pre { padding: 10px; white-space: pre-wrap; border-radius: 4px; background: var(--vscode-textCodeBlock-background); }
  pre code { padding: 0; color: inherit; background: none; }
  th, td { padding-right: 1em; text-align: left; }
  a:not([href^="http"]) { color: inherit; pointer-events: none; }
  .hljs-comment { color: var(--vscode-descriptionForeground); }
  .hljs-keyword, .hljs-type { color: var(--vscode-debugTokenExpression-boolean); }
  .hljs-string { color: var(--vscode-debugTokenExpression-string); }
  .hljs-number { color: var(--vscode-debugTokenExpression-number); }`;

/**
 * One tab that shows the latest Markdown that it was given. VS Code's own preview takes a tab for each file, and in
 * code-server it may stay blank for a minute. Only links to the web can be followed.
 */
export class MarkdownPanel {
  private panel?: vscode.WebviewPanel;
  private updates = 0;

  constructor(
    private readonly viewType: string,
    private readonly place: { viewColumn: vscode.ViewColumn; preserveFocus?: boolean },
  ) {}

  /** The text's pictures may come from `folder`. */
  async show(title: string, markdown: string, folder?: vscode.Uri): Promise<void> {
    if (this.panel) this.panel.reveal(undefined, this.place.preserveFocus);
    else {
      this.panel = vscode.window.createWebviewPanel(this.viewType, title, this.place);
      this.panel.onDidDispose(() => (this.panel = undefined));
    }
    this.panel.title = title;
    await this.update(markdown, folder);
  }

  /** Changes the text of a tab that is open, and leaves the tab where it is. */
  async update(markdown: string, folder?: vscode.Uri): Promise<void> {
    if (!this.panel) return;
    const turn = ++this.updates;
    const body = await vscode.commands.executeCommand<string>('markdown.api.render', markdown);
    if (!this.panel || turn !== this.updates) return;
    const { webview } = this.panel;
    const nonce = randomBytes(16).toString('base64');
    const policy = `default-src 'none'; style-src 'nonce-${nonce}'; img-src ${webview.cspSource}`;
    webview.options = { localResourceRoots: folder ? [folder] : [] };
    webview.html = `<!doctype html>
<html lang="en">
  <head>
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    ${folder ? `<base href="${webview.asWebviewUri(folder)}/">` : ''}
    <style nonce="${nonce}">${STYLE}</style>
  </head>
  <body>${body}</body>
</html>`;
  }
}
