import assert from 'node:assert/strict';
import { appendFileSync } from 'node:fs';
import { useVsCode } from './harness';

describe('the watch for errors in VS Code', () => {
  const vscode = useVsCode();
  const fails = (act: () => Promise<unknown>, error: RegExp) => assert.rejects(vscode().errors.during(act), error);

  it("fails a test on an error notification, an error in a view, and an error in a view's script", async () => {
    await fails(async () => {
      await vscode().command('SYCL: Show the Task Graph');
      const page = await vscode().webview('#graph');
      await page.evaluate(() =>
        document.body.append(Object.assign(document.createElement('p'), { className: 'error', textContent: 'Red' })),
      );
      await vscode().settle();
    }, /view: Red/);
    await fails(async () => {
      const page = await vscode().webview('#graph');
      // The page cannot reveal a picture that it does not have.
      await page.evaluate(() => window.dispatchEvent(new MessageEvent('message', { data: { kind: 'reveal' } })));
      await vscode().settle();
    }, /view's script/);
    await fails(async () => {
      vscode().write('empty.lesson', '');
      await vscode().open('empty.lesson');
      await vscode().codeLens('Play lesson');
      await vscode().notification('the lesson is empty').waitFor();
    }, /notification: .*the lesson is empty/);
  });

  it("fails a test on an error of ours in the extension host's log", async () => {
    await fails(async () => {
      const [log] = vscode().errors.logFiles();
      appendFileSync(
        log,
        '2026-01-01 00:00:00.000 [error] Error: no\n    at /x/syclscope.syclscope-0.1.0/dist/extension.js\n',
      );
    }, /extension host: /);
  });
});
