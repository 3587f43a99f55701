import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { installedPath } from '../../runtime/platform/node/installation';
import { useVsCode } from './harness';

const program = (name: string) => readFileSync(installedPath('test', 'debug', 'programs', name), 'utf8');

describe('the focus, in VS Code', () => {
  const vscode = useVsCode();
  const callStackRow = (text: string | RegExp) =>
    vscode().page.locator('.debug-call-stack .monaco-list-row', { hasText: text }).first();

  async function focus(globalId: string) {
    await vscode().command('SYCL: Focus a Work-Item');
    await vscode().answer('Focus a Work-Item', globalId);
  }

  it('keeps its round in another group, and its work-item after Continue', async () => {
    await vscode().debugTo('tiled-matmul.cpp', 'tile_a[y][x] =');
    await focus('2, 3');
    await vscode().showsVariable(/^column = 3$/m);
    for (const start of [8, 16]) {
      await vscode().command('Debug: Continue');
      await vscode().showsVariable(new RegExp(`^column = 3$[^]*^start = ${start}$`, 'm'));
    }
    for (const column of [27, 3]) {
      await focus(`2, ${column}`);
      await vscode().showsVariable(new RegExp(`^column = ${column}$[^]*^start = 16$`, 'm'));
    }
    const pictures = await vscode().webview('#memory .card');
    await pictures.getByLabel('Go to an element').fill('a[row][start + x + 1]');
    await vscode().page.keyboard.press('Enter');
    await pictures.locator('#memory .readout', { hasText: 'a[2][20] = 0' }).waitFor();
    await vscode().screenshot('focus-kept');
  });

  it('follows the Call Stack, and the Debug Console leaves the pictures their room', async () => {
    vscode().write(
      'rounds.cpp',
      program('rounds.cpp').replace('int total = 0;', 'int total = 0; std::cout << "hello" << std::endl;'),
    );
    await vscode().debugTo('rounds.cpp', 'sum += twice');
    await vscode().command('Remove All Breakpoints');
    await vscode().command('Debug: Step Into');
    await vscode().stoppedAt(5);
    await focus('1');
    await vscode().showsVariable(/^x = 1$/m);
    const pictures = await vscode().webview('#grid .readout');
    await pictures.getByLabel('Colour by').fill('i * 10');
    await vscode().page.keyboard.press('Enter');
    await vscode().errors.expect(/no variable named i/);
    await callStackRow('kernel uneven').click();
    await pictures.locator('#grid .readout', { hasText: 'i * 10 = 10' }).waitFor();
    await pictures.getByLabel('Colour by').fill('');
    await vscode().page.keyboard.press('Enter');

    await vscode().toggleBreakpointAt('rounds.cpp', 'sum += 100');
    await vscode().command('Debug: Continue');
    await vscode().statusItem('Work-item 0:').waitFor();
    await callStackRow('Work-item 1 and 1 more').locator('.monaco-tl-twistie').click();
    await callStackRow(/kernel uneven.*32:/).click();
    await vscode().statusItem('Work-item 1:').waitFor();
    await pictures.locator('#grid .readout', { hasText: 'Work-item 1:' }).waitFor();
    assert.equal(await vscode().page.locator('.repl').isVisible(), false);
    await vscode().screenshot('call-stack');
    await vscode().command('SYCL: Who Last Wrote This?');
    await vscode().answer('Who Last Wrote This?', 'tile[0][x]');
    await vscode().notification('last written by work-item 1 at line 31').waitFor();
  });

  it('marks the guilty work-item, and refuses to go on beyond its mistake', async () => {
    vscode().write('beyond.cpp', program('faults.cpp').replace('argv[1]', '"bounds"'));
    await vscode().open('beyond.cpp');
    await vscode().codeLens('Debug');
    await callStackRow('Work-item 10 ⚠ out-of-bounds').waitFor();
    const pictures = await vscode().webview('#grid .legend .guilty');
    await pictures.locator('.range .cells').press('End');
    await vscode().page.keyboard.press('Enter');
    await pictures.locator('.message', { hasText: 'later work-groups never start' }).waitFor();
    await vscode().screenshot('guilty');
    await vscode().command('SYCL: Run to Next Barrier');
    await vscode().errors.expect(/cannot go on after the mistake at line 21/);
    await focus('8');
    await vscode().showsVariable(/^i = 8$/m);
    await vscode().screenshot('finished');
    await vscode().command('Debug: Continue');
    await vscode().showsInConsole(/The program ends here/);
    await vscode().sessionEnds();
    await pictures.locator('#graph .command').waitFor();
  });
});
