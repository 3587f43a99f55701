// What a person does in VS Code's window, by mouse and keyboard.
import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Frame, Locator, Page } from 'playwright-core';
import { root } from '../../scripts/npm.mjs';
import type { ErrorWatch } from './error-watch';

const RESET = [
  'workbench.action.debug.stop',
  'workbench.debug.viewlet.action.removeAllBreakpoints',
  'workbench.action.terminal.killAll',
  'workbench.action.closePanel',
  'notifications.clearAll',
  'workbench.action.closeAllGroups',
  'workbench.view.explorer',
];
export const KEYBINDINGS = [
  { key: 'ctrl+alt+shift+r', command: 'runCommands', args: { commands: RESET } },
  {
    key: 'ctrl+alt+shift+r',
    command: 'runCommands',
    args: { commands: ['syclscope.endLesson', ...RESET, 'syclscope.clearFindings'] },
    when: 'isWorkspaceTrusted',
  },
];

/** Repeats `check` until it stops throwing, and returns its result. */
export async function eventually<Result>(check: () => Promise<Result> | Result, timeout = 90_000): Promise<Result> {
  for (const deadline = Date.now() + timeout; ; await sleep(200)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** The editor draws spaces as no-break spaces. */
const plain = (text: string) => text.replace(/\s+/g, ' ').trim();

export class Workbench {
  constructor(
    readonly page: Page,
    readonly workspace: string,
    readonly profile: string,
    readonly errors: ErrorWatch,
  ) {}

  async reset(): Promise<void> {
    await eventually(async () => {
      await this.page.keyboard.press('Escape');
      await this.page.locator('.part.titlebar').click({ position: { x: 300, y: 10 } });
      await this.page.keyboard.press('Control+Alt+Shift+R');
      await this.page.locator('.tabs-container .tab').first().waitFor({ state: 'detached', timeout: 3000 });
      await this.page.locator('.statusbar.debugging').waitFor({ state: 'detached', timeout: 3000 });
    });
  }

  /** Writes a file of the workspace, as another program would. */
  write(name: string, text: string | Uint8Array): string {
    const file = path.join(this.workspace, name);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, text);
    return file;
  }

  /** The workspace has a `launch.json` only during `use`. */
  async withLaunchJson(
    configurations: object[],
    use: () => Promise<void>,
    encoding: BufferEncoding = 'utf8',
  ): Promise<void> {
    // As Notepad saves it.
    const text = JSON.stringify({ version: '0.2.0', configurations }, undefined, '\t').replaceAll('\n', '\r\n');
    const file = this.write(
      '.vscode/launch.json',
      Buffer.from(encoding === 'latin1' ? text : `\ufeff${text}`, encoding),
    );
    const welcome = this.page.getByText('create a launch.json file');
    await this.command('View: Show Run and Debug');
    try {
      // VS Code lists no entries for UTF-16.
      if (encoding !== 'utf16le') await this.page.locator('.start-debug-action-item').waitFor();
      await use();
    } finally {
      rmSync(file);
      await welcome.waitFor();
    }
  }

  /** Types in the open quick pick, and chooses the first row that holds `label`. */
  async pick(typed: string, label: string = typed): Promise<void> {
    await this.page.locator('.quick-input-box input').fill(typed);
    await this.page.locator('.quick-input-list .monaco-list-row', { hasText: label }).first().click();
  }

  /** Answers the open input box whose title or prompt holds `question`. */
  async answer(question: string, text: string): Promise<void> {
    const input = this.page.locator('.quick-input-widget', { hasText: question }).locator('.quick-input-box input');
    await input.fill(text);
    await input.press('Enter');
  }

  /** The palette closes if anything takes the keyboard, such as a late stop, so this tries until it has chosen. */
  private async pickInPalette(typed: string, label: string): Promise<void> {
    const input = this.page.locator('.quick-input-box input');
    const row = this.page.locator('.quick-input-list .monaco-list-row', { hasText: label }).first();
    await eventually(async () => {
      if (!(await input.isVisible())) await this.page.keyboard.press('F1');
      await input.fill(typed, { timeout: 5000 });
      await row.click({ timeout: 8000 });
    });
  }

  /** Runs a command of the Command Palette, such as `SYCL: Show WGSL`. */
  async command(title: string): Promise<void> {
    await this.pickInPalette(`>${title}`, title);
  }

  /** Opens a file, by its path from the workspace. */
  async open(name: string): Promise<void> {
    await this.pickInPalette(path.resolve(this.workspace, name), path.basename(name));
    await this.page.locator(`.editor-instance .monaco-editor.focused[data-uri$="${path.basename(name)}"]`).waitFor();
  }

  async goToLine(line: number): Promise<void> {
    await this.pickInPalette(`:${line}`, `line ${line}`);
    await this.statusItem(`Ln ${line},`).waitFor();
  }

  async toggleBreakpoint(line: number): Promise<void> {
    await this.goToLine(line);
    await this.page.keyboard.press('F9');
  }

  /** The number of the first line of a workspace file that holds `text`. */
  lineOf(name: string, text: string): number {
    const lines = readFileSync(path.join(this.workspace, name), 'utf8').split('\n');
    const index = lines.findIndex((line) => line.includes(text));
    if (index < 0) throw new Error(`No line of ${name} holds "${text}".`);
    return index + 1;
  }

  async toggleBreakpointAt(name: string, text: string): Promise<void> {
    await this.open(name);
    await this.toggleBreakpoint(this.lineOf(name, text));
  }

  /** Gives VS Code the time to move the keyboard's focus and to draw, as a person would. */
  settle(): Promise<void> {
    return sleep(1000);
  }

  /** Opens a file, sets a breakpoint on the line that holds `text`, presses F5 and waits for the stop. */
  async debugTo(name: string, text: string): Promise<void> {
    await this.toggleBreakpointAt(name, text);
    await this.page.locator('.codicon-debug-breakpoint').first().waitFor();
    await this.page.keyboard.press('F5');
    await this.stoppedAt(this.lineOf(name, text));
  }

  async stoppedAt(line: number): Promise<void> {
    const lineNumber = this.page.locator('.line-number', { hasText: new RegExp(`^${line}(:|$)`) });
    await this.page.locator('.debug-call-stack .monaco-list-row', { has: lineNumber }).first().waitFor();
    await this.page.locator('.debug-top-stack-frame-line').first().waitFor({ state: 'attached' });
  }

  /** Clicks the CodeLens with exactly this title. Its line must be in view. */
  async codeLens(title: string): Promise<void> {
    const exactly = new RegExp(`^\\s*${title.replace(/\W/g, '\\$&').replaceAll('\\ ', '\\s')}\\s*$`);
    await this.page.locator('.codelens-decoration a', { hasText: exactly }).first().click();
  }

  notification(text: string | RegExp): Locator {
    return this.page.locator('.notification-toast', { hasText: text });
  }

  statusItem(text: string | RegExp): Locator {
    return this.page.locator('.statusbar-item', { hasText: text });
  }

  async texts(selector: string): Promise<string[]> {
    return (await this.page.locator(selector).allInnerTexts()).map(plain);
  }

  /** The visible rows of the Variables view, such as `local = 3`. */
  variables(): Promise<string[]> {
    return this.texts('.debug-variables .monaco-list-row');
  }

  async expandVariable(name: string): Promise<void> {
    const row = this.page.locator('.debug-variables .monaco-list-row', { hasText: name }).first();
    if ((await row.getAttribute('aria-expanded')) !== 'true') await row.click();
  }

  /** Waits until the text that `read` gives matches `pattern`. */
  async shows(read: () => Promise<string | string[]>, pattern: RegExp): Promise<void> {
    await eventually(async () => assert.match([await read()].flat().join('\n'), pattern));
  }

  /** Waits for a row of the Variables view. */
  showsVariable(row: RegExp): Promise<void> {
    return this.shows(() => this.variables(), row);
  }

  showsInTerminal(text: RegExp): Promise<void> {
    return this.shows(() => this.terminalText(), text);
  }

  showsInConsole(text: RegExp): Promise<void> {
    return this.shows(() => this.debugConsoleText(), text);
  }

  /** Replaces the text of the first line of an open file that holds `old`, and saves. */
  async replaceLine(name: string, old: string, text: string): Promise<void> {
    await this.open(name);
    await this.goToLine(this.lineOf(name, old));
    await this.page.keyboard.press('Shift+End');
    await this.page.keyboard.insertText(text);
    await this.page.keyboard.press('Escape');
    await this.page.keyboard.press('ControlOrMeta+S');
    await this.page.locator('.tab.dirty').waitFor({ state: 'detached' });
  }

  async sessionEnds(): Promise<void> {
    await this.page.locator('.statusbar.debugging').waitFor({ state: 'detached' });
  }

  /** The visible rows of Problems, which must be open. */
  problems(): Promise<string[]> {
    return this.texts('.markers-panel .monaco-list-row');
  }

  async terminalText(): Promise<string> {
    return (await this.texts('.terminal-wrapper.active .xterm-rows > div')).join('\n');
  }

  async debugConsoleText(): Promise<string> {
    return (await this.texts('.repl .monaco-list-row')).join('\n');
  }

  /** The page of the webview in which `selector` matches something. */
  webview(selector: string): Promise<Frame> {
    return eventually(async () => {
      for (const frame of this.page.frames()) {
        if (frame.parentFrame() && (await frame.locator(selector).count()) > 0) return frame;
      }
      throw new Error(`No webview shows ${selector}.`);
    });
  }

  /** Loads the window again, with this JSON as all that the extension has stored in the editor's global state. */
  async reloadWithState(state: string): Promise<void> {
    const window = this.page.url();
    await this.page.goto(new URL('/healthz', window).href);
    await this.page.evaluate(async (value) => {
      const done = (request: IDBRequest) =>
        new Promise((resolve, reject) => Object.assign(request, { onsuccess: resolve, onerror: reject }));
      const opening = indexedDB.open('vscode-web-state-db-global');
      await done(opening);
      await done(
        opening.result.transaction('ItemTable', 'readwrite').objectStore('ItemTable').put(value, 'syclscope.syclscope'),
      );
      opening.result.close();
    }, state);
    await this.page.goto(window);
    await this.page.locator('.part.sidebar .composite').first().waitFor();
    await this.open('vector-add.cpp');
    await this.statusItem('SYCL: CPU').waitFor();
  }

  async setTheme(kind: 'light' | 'dark'): Promise<void> {
    await this.page.emulateMedia({ colorScheme: kind });
    await this.page.locator(`.monaco-workbench.${kind === 'dark' ? 'vs-dark' : 'vs'}`).waitFor();
  }

  /** Saves `screenshots/NAME.png` in the checkout, and returns its path. */
  async screenshot(name: string): Promise<string> {
    const file = path.join(root, 'screenshots', `${name}.png`);
    await this.page.screenshot({ path: file });
    return file;
  }
}
