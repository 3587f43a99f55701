// The pictures' real page in plain Chromium, with a made-up program in the debugger's place.
import type { Browser, Page } from 'playwright-core';
import type { FromPage, ToPage } from '../../extension/pictures/messages';
import { installedPath } from '../../runtime/platform/node/installation';
import { PAGE_PRELUDE } from '../vscode/browser';
import { type MadeUpProgram, repliesOf, statusOf } from './made-up-program';

const THEME = `:root {
  --vscode-editor-background: #1f1f1f; --vscode-foreground: #ccc; --vscode-descriptionForeground: #9d9d9d;
  --vscode-focusBorder: #0078d4; --vscode-button-background: #0078d4; --vscode-button-foreground: #fff;
  --vscode-input-background: #313131; --vscode-input-foreground: #ccc; --vscode-errorForeground: #f85149;
  --vscode-input-placeholderForeground: #989898; --vscode-textLink-foreground: #4daafc;
  --vscode-font-size: 13px; --vscode-font-family: sans-serif; --vscode-editor-font-family: monospace;
}`;

export interface PicturesPage {
  readonly page: Page;
  /** All that the page has said. */
  readonly messages: FromPage[];
  readonly errors: Error[];
  send(message: ToPage): Promise<void>;
}

export async function openPictures(browser: Browser, program: MadeUpProgram): Promise<PicturesPage> {
  const page = await browser.newPage({ viewport: { width: 640, height: 1400 } });
  const replies = repliesOf(program);
  const messages: FromPage[] = [];
  const errors: Error[] = [];
  const send = (message: ToPage) => page.evaluate((sent) => window.postMessage(sent, '*'), message).catch(() => {});
  page.on('pageerror', (error) => errors.push(error));
  await page.exposeFunction('tellEditor', (message: FromPage) => {
    messages.push(message);
    if (message.kind === 'ready') void send({ kind: 'state', status: statusOf(program) });
    if (message.kind !== 'request') return;
    try {
      void send({ kind: 'reply', id: message.id, body: replies[message.name]?.(message.args as never) });
    } catch (error) {
      void send({ kind: 'reply', id: message.id, error: (error as Error).message });
    }
  });
  await page.setContent('<!doctype html><body></body>');
  await page.addScriptTag({ content: `${PAGE_PRELUDE} acquireVsCodeApi = () => ({ postMessage: tellEditor });` });
  await page.addStyleTag({ content: THEME });
  await page.addStyleTag({ path: installedPath('dist', 'pictures.css') });
  await page.addScriptTag({ path: installedPath('dist', 'pictures.js') });
  await page.locator('#grid .readout', { hasText: 'Work-item' }).waitFor();
  return { page, messages, errors, send };
}
