import assert from 'node:assert/strict';
import type { Browser, Locator } from 'playwright-core';
import { launchBrowser } from '../vscode/browser';
import { eventually } from '../vscode/workbench';
import { diamond, type MadeUpProgram } from './made-up-program';
import { openPictures, type PicturesPage } from './pictures-page';

/** The colour at a place of a canvas, given as fractions of its size. */
function colourAt(canvas: Locator, x: number, y: number) {
  return canvas.evaluate(
    (element: HTMLCanvasElement, at) =>
      [...element.getContext('2d')!.getImageData(element.width * at.x, element.height * at.y, 1, 1).data].slice(0, 3),
    { x, y },
  );
}

describe('the pictures, in a browser', () => {
  let browser: Browser;
  let pictures: PicturesPage;

  before(async function () {
    browser = await launchBrowser(this);
  });
  afterEach(async () => {
    await pictures.page.close();
    assert.deepEqual(pictures.errors, []);
  });
  after(() => browser?.close());

  const open = async (program: MadeUpProgram) => (pictures = await openPictures(browser, program)).page;
  const asked = (name: string) =>
    pictures.messages.flatMap((message) => (message.kind === 'request' && message.name === name ? [message.args] : []));

  it('walks and zooms a grid of a million work-items by keyboard', async () => {
    const page = await open({ globalRange: [1024, 1024], localRange: [16, 16], focus: [512, 300] });
    const canvas = page.locator('.range canvas');
    await eventually(async () =>
      assert.notDeepEqual(await colourAt(canvas, 0.5, 0.2), await colourAt(canvas, 0.5, 0.9)),
    );
    const fitted = await canvas.boundingBox();
    for (const key of ['+', '+', '+', '+', '+', '+', 'ArrowRight', 'Shift+ArrowDown', 'Enter']) {
      await page.locator('.range .cells').press(key);
    }
    assert.equal(
      await page.locator('#grid .readout').innerText(),
      'Work-item (528, 301): group (33, 18), local (0, 13) · not started',
    );
    await eventually(() => assert.deepEqual(asked('sycl/focus'), [{ globalId: [528, 301] }]));
    assert.equal((await canvas.boundingBox())?.height, fitted?.height);

    await page.locator('.range .cells').press('End');
    const { width, height } = (await canvas.boundingBox())!;
    await page.locator('.range .cells').click({ position: { x: width - 8, y: height - 8 } });
    await eventually(() => assert.deepEqual(asked('sycl/focus')[1], { globalId: [1023, 1023] }));
  });

  it('colours a 3-D grid by an expression, and explains a bad one', async () => {
    const page = await open({ globalRange: [4, 8, 8], localRange: [2, 4, 4], focus: [2, 5, 1], waiting: 9 });
    await page.getByLabel('Colour by').fill('last');
    await page.keyboard.press('Enter');
    await page.locator('#grid .readout', { hasText: 'at a barrier, line 21 · last = 1' }).waitFor();
    assert.match(await page.locator('#grid .legend').innerText(), /^0\s+7$/);
    await page.getByLabel('Colour by').fill('nonsense');
    await page.keyboard.press('Enter');
    await page.locator('#grid .error', { hasText: 'There is no variable "nonsense".' }).waitFor();
    await page.locator('#grid .legend', { hasText: 'not started' }).waitFor();
    assert.match(
      await page.locator('.parties').innerText(),
      /9 wait at the barrier on line 21\s+local \(0, 0, 0\)–\(0, 2, 0\)/,
    );
  });

  it('pages through a large table, and marks accesses and uninitialised cells in words', async () => {
    const reads = [{ index: 100 * 40 + 17, globalId: [3], byFocus: true }];
    const memory = {
      name: 'big',
      shape: [100, 100],
      number: Number,
      reads,
      unwritten: [[4018, 2]] as [number, number][],
    };
    const page = await open({ globalRange: [8], localRange: [8], focus: [3], memories: [memory] });
    await page.getByLabel('How to show big').selectOption('table');
    await page.getByLabel('Go to an element').fill('big[40][17]');
    await page.keyboard.press('Enter');
    const cell = page.locator('td.read.by-focus');
    assert.equal(await cell.getAttribute('aria-label'), 'big[40][17] = 4017 · read by work-item 3');
    await cell.press('ArrowRight');
    await page.locator('#memory .readout', { hasText: 'big[40][18] is uninitialised' }).waitFor();
    await page.keyboard.press('End');
    await page.locator('td:focus', { hasText: '9999' }).waitFor();
    await page.getByRole('button', { name: 'Who last wrote this?' }).click();
    await page.locator('.message', { hasText: 'The host wrote big[99][99].' }).waitFor();
  });

  it('shows a flat array of floats as the RGBA image that it is', async () => {
    const redOverBlue = (index: number) => Number(index % 4 === (index < 64 * 32 * 4 ? 0 : 2));
    const memories = [{ name: 'pixels', shape: [64 * 64 * 4], number: redOverBlue }];
    const page = await open({ globalRange: [64, 64], localRange: [8, 8], focus: [0, 0], memories });
    await page.getByLabel('How to show pixels').selectOption('rgba');
    const canvas = page.locator('.card canvas');
    await eventually(async () => assert.deepEqual(await colourAt(canvas, 0.6, 0.3), [255, 0, 0]));
    assert.deepEqual(await colourAt(canvas, 0.6, 0.8), [0, 0, 255]);
  });

  it('says why each edge of the task graph exists, and leads to the source', async () => {
    const page = await open({ globalRange: [1], localRange: [1], focus: [0], graph: diamond() });
    const join = page.getByRole('link', { name: 'join' });
    assert.deepEqual((await join.locator('title').textContent())?.split('\n'), [
      'join, from line 13: not yet run.',
      'After left (event).',
      'After right (in-order queue).',
      'After fill (accessor: numbers).',
    ]);
    assert.equal(await page.locator('.copy-node text').textContent(), 'copy numbers → device');
    assert.match(await page.locator('.buffers').innerText(), /numbers\s+4,096 bytes\s+on the device/);
    await join.press('Enter');
    await eventually(() =>
      assert.deepEqual(pictures.messages.at(-1), { kind: 'open-source', file: '/main.cpp', line: 13 }),
    );
  });

  it("shows the user's names as text", async () => {
    const name = '<i>"x"</i>';
    const memories = [{ name, elementType: name, shape: [4], number: Number }];
    const graph = diamond([name, name, name, name], name);
    const page = await open({ name, globalRange: [4], localRange: [4], focus: [0], memories, graph });
    for (const place of ['h1', '.chips', '.card figcaption', '.command .title', '.edge.accessor', '.buffers']) {
      await page.locator(place, { hasText: name }).first().waitFor({ state: 'attached' });
    }
    assert.equal(await page.locator('i').count(), 0);
  });

  it('shows only whole columns of a table, and turns the page to the rest', async () => {
    const memories = [{ name: 'wide', shape: [4, 16], number: (index: number) => 4_032_000 + index }];
    const page = await open({ globalRange: [4], localRange: [4], focus: [0], memories });
    const table = page.locator('[data-memory=wide] .memory-table');
    await table.getByText('columns 0 to 7 of 16').waitFor();
    await table.getByLabel('Later columns').click();
    await table.getByText('4032015').waitFor();
    assert.ok(await table.evaluate(({ scrollWidth, clientWidth }) => scrollWidth <= clientWidth));
  });

  it("names a kernel's device, and does not call a buffer gone while a command needs it", async () => {
    const graph = diamond();
    Object.assign(graph.commands[0], { device: 'webgpu' });
    Object.assign(graph.buffers[0], { destroyed: true, inUse: true });
    const page = await open({ globalRange: [4], localRange: [4], focus: [0], graph });
    await page.locator('.command text', { hasText: 'on WebGPU · line 10' }).waitFor();
    assert.match(await page.locator('.buffers').innerText(), /on the device, until its commands are done/);
  });
});
