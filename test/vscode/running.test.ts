import assert from 'node:assert/strict';
import { useVsCode } from './harness';
import { eventually } from './workbench';

const ASKS = `#include <sycl/sycl.hpp>
#include <factor.hpp>
int main() {
  int n;
  std::cout << "n? ";
  std::cin >> n;
  std::cout << "result " << n * factor + OFFSET << std::endl;
  for (volatile bool forever = true; forever;) {}
}
`;

const DOUBLES = `#include <sycl/sycl.hpp>
int main() {
  sycl::queue q;
  double *x = sycl::malloc_shared<double>(4, q);
  q.parallel_for<class thirds>(4, [=](sycl::id<1> i) { x[i] = i[0] / 3.0; }).wait();
  std::cout << x[3] << std::endl;
  sycl::free(x, q);
}
`;

describe('running, in VS Code', () => {
  const vscode = useVsCode();
  const printed = (pattern: RegExp) => eventually(async () => assert.match(await vscode().terminalText(), pattern));

  it('builds as launch.json says, reads the keyboard, and stops an endless loop on Ctrl-C', async () => {
    const { page } = vscode();
    vscode().write('asks.cpp', ASKS);
    vscode().write('my headers/factor.hpp', 'constexpr int factor = 2;\n');
    const entry = { type: 'sycl', request: 'launch', name: 'asks', program: '${workspaceFolder}/asks.cpp' };
    const configurations = [{ ...entry, includePaths: ['my headers'], defines: ['OFFSET=100'] }];
    await vscode().withLaunchJson(configurations, async () => {
      await vscode().open('asks.cpp');
      await vscode().codeLens('Run');
      await printed(/n\?/);
    });
    await page.keyboard.type('29');
    await page.keyboard.press('Backspace');
    await page.keyboard.type('1\n');
    await printed(/n\? 21\nresult 142/);
    await page.keyboard.press('Control+C');
    await printed(/Stopped/);
  });

  it('says why a kernel fell back from WebGPU', async () => {
    vscode().write('doubles.cpp', DOUBLES);
    await vscode().open('doubles.cpp');
    await vscode().codeLens('Run on WebGPU');
    await printed(/thirds[^]*double[^]*Exit code 0/);
    const label = await vscode().statusItem('1 kernel fell back').getAttribute('aria-label');
    assert.match(label ?? '', /thirds ran on the CPU: .*double/);
  });

  it('shows the WGSL of a kernel', async () => {
    await vscode().open('reverse-array.cpp');
    await vscode().command('SYCL: Show WGSL');
    const text = vscode().page.locator('.monaco-editor[data-uri$=".wgsl"] .view-lines');
    await eventually(async () => assert.match(await text.innerText(), /var<workgroup>\stile/));
  });
});
