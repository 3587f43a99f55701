// Collects what goes wrong in a window besides what a test looks at.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { BrowserContext } from 'playwright-core';

/** Runs in the workbench and in every webview. An error counts even if it is shown only for a moment. */
function watchPage(): void {
  const report = (globalThis as unknown as { reportShownError(text: string): void }).reportShownError;
  const inWorkbench = window === window.top;
  const selector = inWorkbench
    ? '.notification-list-item:has(.codicon-error), .monaco-dialog-box:has(.codicon-dialog-error)'
    : 'body .error';
  let shown = new Set<string>();
  const look = (): void => {
    const now = new Set([...document.querySelectorAll(selector)].map(({ textContent }) => textContent!.trim()));
    for (const text of now) if (text && !shown.has(text)) report(`${inWorkbench ? 'notification' : 'view'}: ${text}`);
    shown = now;
  };
  const observer = new MutationObserver(look);
  // A webview's window outlives the blank document that this script starts in.
  setInterval(() => {
    observer.observe(document, { childList: true, subtree: true, characterData: true, attributeFilter: ['class'] });
    look();
  }, 100);
}

export class ErrorWatch {
  private unexpected: string[] = [];
  private readonly logged = new Map<string, number>();

  private constructor(private readonly profile: string) {}

  static async attach(context: BrowserContext, profile: string): Promise<ErrorWatch> {
    const watch = new ErrorWatch(profile);
    await context.exposeFunction('reportShownError', (text: string) => watch.unexpected.push(text));
    await context.addInitScript(watchPage);
    context.on('weberror', (thrown) => {
      // Our pages' scripts are inline in the webview's document. VS Code's own come from files.
      const { stack = '' } = thrown.error();
      if (/<anonymous>:\d/.test(stack) && !/https?:/.test(stack)) watch.unexpected.push(`view's script: ${stack}`);
    });
    return watch;
  }

  /** Waits for an error that the test has provoked. */
  async expect(pattern: RegExp): Promise<void> {
    for (let waited = 0; !this.all().some((text) => pattern.test(text)); waited++) {
      if (waited === 900) throw new Error(`No error matches ${pattern}.`);
      await sleep(100);
    }
    this.unexpected = this.unexpected.filter((text) => !pattern.test(text));
  }

  /** Fails if `test` leaves an error that it did not expect, which may also be why it failed. */
  async during(test: () => PromiseLike<unknown>): Promise<void> {
    let failure: Error | undefined;
    try {
      await test();
      // The log is written a moment later.
      await sleep(300);
    } catch (error) {
      failure = error as Error;
    }
    const errors = this.all().splice(0);
    if (errors.length > 0) throw new Error([...errors, failure?.stack ?? ''].join('\n'), { cause: failure });
    if (failure) throw failure;
  }

  logFiles(): string[] {
    const logs = path.join(this.profile, 'logs');
    const names = existsSync(logs) ? readdirSync(logs, { recursive: true, encoding: 'utf8' }) : [];
    return names.filter((name) => name.endsWith('remoteexthost.log')).map((name) => path.join(logs, name));
  }

  private all(): string[] {
    for (const name of this.logFiles()) {
      const entries = readFileSync(name, 'utf8').split(/^(?=\d{4}-\d\d-\d\d )/m);
      const ours = entries.filter((entry) => /^\S+ \S+ \[error\][^]*syclscope\.syclscope/.test(entry));
      this.unexpected.push(...ours.slice(this.logged.get(name)).map((entry) => `extension host: ${entry}`));
      this.logged.set(name, ours.length);
    }
    return this.unexpected;
  }
}
