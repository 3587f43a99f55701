import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { useVsCode } from './harness';
import { eventually } from './workbench';

const LEAVES_A_MARK = `#include <sycl/sycl.hpp>
#include <fstream>
int main() { std::ofstream("mark.txt") << "ran"; }
`;

describe('an untrusted workspace, in VS Code', () => {
  const vscode = useVsCode({ restricted: true });

  it('runs nothing until the user trusts it', async () => {
    const { page, workspace } = vscode();
    const mark = path.join(workspace, 'mark.txt');
    vscode().write('marks.cpp', LEAVES_A_MARK);
    await vscode().open('marks.cpp');
    const answer = (label: RegExp) => page.locator('.monaco-dialog-box .monaco-button', { hasText: label }).click();

    await page.keyboard.press('F5');
    await answer(/Cancel/);
    await vscode().settle();
    assert.deepEqual(await vscode().texts('.codelens-decoration a'), []);
    assert.equal(await vscode().statusItem('SYCL').count(), 0);
    assert.equal(existsSync(mark), false);

    await vscode().command('Workspaces: Manage Workspace Trust');
    await page
      .locator('.workspace-trust-editor .monaco-button', { hasText: /^Trust/ })
      .first()
      .click();
    await page.keyboard.press('Escape');
    await vscode().open('marks.cpp');
    await vscode().codeLens('Run');
    await eventually(() => assert.ok(existsSync(mark)));
  });
});
