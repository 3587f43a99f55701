// Run after a build, with `npx mocha test/benchmarks/editor.bench.ts`.
import { execFileSync } from 'node:child_process';
import { setTimeout } from 'node:timers/promises';
import { installedPath } from '../../runtime/platform/node/installation';
import { openPictures } from '../extension/pictures-page';
import { launchBrowser } from '../vscode/browser';
import { FLOOD } from '../vscode/flood';
import { useVsCode } from '../vscode/harness';

const WINDOWS = 7;

/** Prints the milliseconds that the bundle takes with an API that does nothing. VS Code has loaded Node's modules. */
const BARE_ACTIVATION = `
  const Module = require('node:module');
  const special = { then: undefined, [Symbol.iterator]: function* () {}, [Symbol.toPrimitive]: () => '' };
  const anything = new Proxy(function () {}, {
    get: (target, key) => (key in special ? special[key] : key === 'prototype' ? target.prototype : anything),
    set: () => true,
    apply: () => anything,
    construct: () => anything,
  });
  const names = require('node:fs').readFileSync(process.argv[1], 'utf8').matchAll(/vscode_exports\\.(\\w+)/g);
  const api = Object.fromEntries([...names].map(([, name]) => [name, anything]));
  const load = Module._load;
  Module._load = (name, ...rest) => (name === 'vscode' ? api : load(name, ...rest));
  for (const name of ['crypto', 'os', 'stream', 'url']) require(name);
  const started = performance.now();
  require(process.argv[1]).activate({ subscriptions: [], globalState: new Map() });
  console.log(performance.now() - started);
`;

function report(times: number[]): void {
  console.log(`      Median ${times.toSorted((a, b) => a - b)[times.length >> 1]} ms, of ${times.join(', ')}`);
}

describe('the speed of the editor', () => {
  const vscode = useVsCode();

  it('activation while a window starts, as VS Code measures it', async function () {
    this.timeout(WINDOWS * 120_000);
    const { page } = vscode();
    const times: number[] = [];
    while (times.length < WINDOWS) {
      await page.reload();
      await page.locator('.explorer-folders-view .monaco-list-row').first().waitFor();
      await vscode().open('reverse-array.cpp');
      await vscode().statusItem('SYCL: CPU').waitFor();
      await vscode().command('Developer: Show Running Extensions');
      const row = page.locator('.runtime-extensions-editor .monaco-list-row', { hasText: 'SYCL Scope' });
      times.push(Number(/(\d+)ms/.exec(await row.locator('.activation-time').innerText())![1]));
      await vscode().reset();
    }
    report(times);
  });

  for (const [lens, key] of [
    ['Debug', 'Shift+F5'],
    ['Run', 'Control+C'],
  ]) {
    it(`from ${key} to the end of a program that has flooded its output for three seconds`, async () => {
      const screen = () => (lens === 'Run' ? vscode().terminalText() : vscode().debugConsoleText());
      const times: number[] = [];
      vscode().write('flood.cpp', FLOOD);
      while (times.length < WINDOWS) {
        await vscode().open('flood.cpp');
        await vscode().codeLens(lens);
        await vscode().shows(screen, /line \d+/);
        await setTimeout(3000);
        const pressed = performance.now();
        await vscode().page.keyboard.press(key);
        while (!(await screen()).includes('Stopped')) await setTimeout(10);
        await vscode().sessionEnds();
        times.push(Math.round(performance.now() - pressed));
        await vscode().reset();
      }
      report(times);
    });
  }

  it('the part of activation that is our code: loading and activating in a bare process', () => {
    const args = ['-e', BARE_ACTIVATION, installedPath('dist', 'extension.js')];
    report(Array.from({ length: WINDOWS }, () => Math.round(Number(execFileSync(process.execPath, args)))));
  });

  it('painting a grid of 1024 × 1024 work-items', async function () {
    const browser = await launchBrowser(this);
    const { page } = await openPictures(browser, {
      globalRange: [1024, 1024],
      localRange: [16, 16],
      focus: [500, 300],
    });
    const medians = await page.locator('.range .cells').evaluate((grid) => {
      let paint: FrameRequestCallback = () => {};
      window.requestAnimationFrame = (callback) => ((paint = callback), 0);
      const press = (key: string) => {
        grid.dispatchEvent(new KeyboardEvent('keydown', { key }));
        const started = performance.now();
        paint(started);
        grid.querySelector('canvas')!.getContext('2d')!.getImageData(0, 0, 1, 1);
        return performance.now() - started;
      };
      return Array.from({ length: 9 }, () => {
        const times = Array.from({ length: 21 }, () => press('ArrowRight')).sort((a, b) => a - b);
        press('+');
        return times[10].toFixed(1);
      });
    });
    console.log(`      Median milliseconds at each zoom, from the whole range inwards: ${medians.join(', ')}`);
    await browser.close();
  });
});
