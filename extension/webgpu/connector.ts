import * as vscode from 'vscode';
import type { GpuTransport } from '../../runtime/platform/gpu/protocol';
import { engine } from '../load-engine';
import { loadPage } from '../webview/page';

/** A webview runs only while it has a tab, and starts only once that is visible. */
function connectWebview(): Promise<GpuTransport> {
  return engine().openTransport((receive) => {
    const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    const panel = vscode.window.createWebviewPanel('syclscope.gpu', 'WebGPU', place, { retainContextWhenHidden: true });
    const { webview } = panel;
    let isOpen = true;
    webview.onDidReceiveMessage(receive);
    panel.onDidDispose(() => {
      isOpen = false;
      receive({ kind: 'failed', cause: 'lost', message: 'The WebGPU tab was closed.' });
    });
    loadPage(webview, 'gpu-page');
    return {
      send: (request) => void (isOpen && webview.postMessage(request)),
      close: () => void (isOpen && panel.dispose()),
    };
  });
}

/** The GPU for every run and debug session. */
export async function connectGpu(): Promise<GpuTransport> {
  const { connectDawn } = engine();
  const choice = vscode.workspace.getConfiguration('syclscope').get<string>('webgpuTransport');
  if (choice === 'dawn') return connectDawn();
  if (choice === 'webview') return connectWebview();
  return connectDawn().catch((first: Error) =>
    connectWebview().catch((second: Error) => {
      throw new Error(`${first.message} In the editor's window: ${second.message}`);
    }),
  );
}
