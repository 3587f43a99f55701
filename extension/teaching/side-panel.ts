import * as vscode from 'vscode';
import { loadPage } from '../webview/page';

/** A page says this when it has loaded, which it does again each time its tab comes back into view. */
export interface Ready {
  readonly kind: 'ready';
}

/** One page beside the source, which shows the latest content that it was given. */
export class SidePanel<Content, Message extends { kind: string } = never> {
  private panel?: vscode.WebviewPanel;
  private content?: Content;

  constructor(
    private readonly page: string,
    private readonly onMessage?: (message: Message) => void,
  ) {}

  show(title: string, content: Content): void {
    this.content = content;
    this.panel ??= this.create(title);
    this.panel.title = title;
    this.panel.reveal(undefined, true);
    void this.panel.webview.postMessage(content);
  }

  close(): void {
    this.panel?.dispose();
  }

  private create(title: string): vscode.WebviewPanel {
    const place = { viewColumn: vscode.ViewColumn.Two, preserveFocus: true };
    const panel = vscode.window.createWebviewPanel(`syclscope.${this.page}`, title, place);
    panel.onDidDispose(() => (this.panel = undefined));
    panel.webview.onDidReceiveMessage((message: Message | Ready) => {
      if (message.kind === 'ready') void panel.webview.postMessage(this.content);
      else this.onMessage?.(message as Message);
    });
    loadPage(panel.webview, this.page);
    return panel;
  }
}
