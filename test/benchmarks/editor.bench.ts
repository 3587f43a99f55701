// Run after a build, with `npx mocha test/benchmarks/editor.bench.ts`.
import { openPictures } from '../editor/pictures-page';
import { launchBrowser } from '../vscode/browser';
import { useVsCode } from '../vscode/harness';

describe('the speed of the editor', () => {
  const vscode = useVsCode();

  it('activation, as VS Code measures it', async () => {
    await vscode().open('reverse-array.cpp');
    await vscode().statusItem('SYCL: CPU').waitFor();
    await vscode().command('Developer: Show Running Extensions');
    const row = vscode().page.locator('.runtime-extensions-editor .monaco-list-row', { hasText: 'SYCL Scope' });
    console.log(`      ${await row.locator('.activation-time').innerText()}`);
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
