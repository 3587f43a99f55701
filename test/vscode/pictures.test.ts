import assert from 'node:assert/strict';
import { useVsCode } from './harness';
import { eventually } from './workbench';

describe('the pictures, in VS Code', () => {
  const vscode = useVsCode();

  /** The counts at the left edge of the source's lines. */
  const badges = () =>
    vscode()
      .page.locator('.view-line [class*="ced-"]')
      .evaluateAll((marks) => marks.map((mark) => getComputedStyle(mark, '::before').content));

  async function photograph(name: string) {
    for (const theme of ['light', 'dark'] as const) {
      await vscode().setTheme(theme);
      await vscode().webview(`body.vscode-${theme}`);
      await vscode().screenshot(`${name}-${theme}`);
    }
  }

  it('open when the tiled multiply stops, and steer it', async () => {
    const { page } = vscode();
    await vscode().debugTo('tiled-matmul.cpp', 'tile_b[y][x] =');
    const pictures = await vscode().webview('#grid');
    const says = (selector: string, text: string) => pictures.locator(selector, { hasText: text }).first().waitFor();
    /** VS Code takes the keyboard before it shows a stop's variables, and the page then takes it back. */
    const arrivesAt = async (variable: string) => {
      await eventually(async () => assert.ok((await vscode().variables()).some((row) => row.includes(variable))));
      await pictures.locator(':focus').waitFor();
    };
    await says('h1', '32 × 32 work-items in groups of 8 × 8');
    await says('.parties', '64 are on the way');
    await eventually(async () => assert.ok((await badges()).includes('"▸64"')));
    await eventually(async () => assert.equal(await pictures.locator('[data-memory=tile_b] td.unwritten').count(), 64));
    assert.equal(await pictures.locator('[data-memory=tile_a] td.written').count(), 64);

    const range = pictures.locator('.range .cells');
    const { width, height } = (await range.boundingBox())!;
    await range.click({ position: { x: width * 0.45, y: height * 0.45 } });
    await vscode().statusItem('group (1, 1)').waitFor();
    await says('.group figcaption', 'Work-group (1, 1)');
    await arrivesAt('group = {1, 1}');

    // The keyboard stays in the grid from one stop to the next.
    await pictures.locator('.group .cells').press('Home');
    for (const [key, local] of [
      ['ArrowRight', '{0, 1}'],
      ['ArrowDown', '{1, 1}'],
    ]) {
      await page.keyboard.press(key);
      await page.keyboard.press('Enter');
      await arrivesAt(`local = ${local}`);
      await pictures.locator('.group .cells:focus').waitFor();
    }

    await vscode().command('Remove All Breakpoints');
    await pictures.getByRole('button', { name: 'Barrier', exact: true }).click();
    await says('.parties', '64 wait at the barrier');
    await vscode().stoppedAt(vscode().lineOf('tiled-matmul.cpp', 'group_barrier'));
    await vscode().settle();
    await vscode().toggleBreakpointAt('tiled-matmul.cpp', 'sum += ');
    for (const k of [0, 1, 2]) {
      await page.keyboard.press('F5');
      await page
        .locator('.view-line', { hasText: new RegExp(`\\+\\+k\\)\\s+k\\s=\\s${k}`) })
        .first()
        .waitFor();
    }
    await eventually(async () => assert.equal(await pictures.locator('[data-memory=tile_a] td.read').count(), 8));
    await photograph('tiled-matmul');

    await pictures.getByLabel('Colour by').fill('y * 10 + x');
    await page.keyboard.press('Enter');
    await pictures.locator('#grid .heat-bar').waitFor();
    await pictures.locator('.group .cells').press('End');
    await says('#grid .readout', 'y * 10 + x = 77');
    await vscode().screenshot('colour-by');

    await pictures.locator('[data-memory=tile_a] td[data-index="29"]').click();
    await pictures.getByRole('button', { name: 'Who last wrote this?' }).click();
    await vscode().statusItem('local (3, 5)').waitFor();
    await vscode().settle();
    await pictures.getByLabel('How to show tile_a').selectOption('heat');
    await pictures.locator('[data-memory=tile_a] canvas').waitFor();

    await vscode().command('SYCL: Show the Task Graph');
    await says('.command.paused', 'tiled_matmul');
    await says('.copy-node', 'left_buffer → device');
    await vscode().screenshot('task-graph');
    await pictures.locator('.command').click();
    await vscode()
      .statusItem(/Ln \d+, Col 1\b/)
      .waitFor();
  });

  it('show who waits at a divergent barrier, and who has left', async () => {
    await vscode().open('bugs/divergent-barrier.cpp');
    await vscode().codeLens('Debug');
    const pictures = await vscode().webview('.alarm');
    const line = vscode().lineOf('bugs/divergent-barrier.cpp', 'group_barrier');
    assert.deepEqual(
      (await pictures.locator('.parties li').allInnerTexts()).map((row) => row.replace(/\s+/g, ' ')),
      [`10 wait at the barrier on line ${line} local 0–9`, '6 have finished local 10–15'],
    );
    await eventually(async () => assert.ok((await badges()).includes('"‖10"')));
    await photograph('divergent-barrier');
  });
});
