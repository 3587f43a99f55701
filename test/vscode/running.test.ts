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

const SUMS = `#include <sycl/sycl.hpp>
int main() {
  int a, b;
  std::cin >> a >> b;
  std::cout << "sum " << a + b << std::endl;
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

const BENCHMARK = `#include <sycl/sycl.hpp>
#include <course/rounds.hpp>
int main() {
  sycl::queue q;
  int *x = sycl::malloc_shared<int>(rounds, q);
  for (;;) q.parallel_for<class repeated>(rounds, [=](sycl::id<1> i) { x[i] = i[0]; }).wait();
}
`;

describe('running, in VS Code', () => {
  const vscode = useVsCode();
  const printed = (pattern: RegExp) => eventually(async () => assert.match(await vscode().terminalText(), pattern));

  it('builds as a launch.json in Windows-1252 says, reads the keyboard, and stops an endless loop on Ctrl-C', async () => {
    const { page } = vscode();
    vscode().write('asks.cpp', ASKS);
    vscode().write("Zoë's headers/factor.hpp", 'constexpr int factor = 2;\n');
    const entry = { type: 'sycl', request: 'launch', name: 'Año', program: '${workspaceFolder}/asks.cpp' };
    const configurations = [{ ...entry, includePaths: ["Zoë's headers"], defines: ['OFFSET=100'] }];
    const debugAndRun = async () => {
      await vscode().open('asks.cpp');
      await page.keyboard.press('F5');
      await eventually(async () => assert.match(await vscode().debugConsoleText(), /waits for input/));
      await page.keyboard.press('Shift+F5');
      await vscode().codeLens('Run');
      await printed(/n\?/);
    };
    await vscode().withLaunchJson(configurations, debugAndRun, 'latin1');
    await page.keyboard.type('29');
    await page.keyboard.press('Backspace');
    await page.keyboard.type('1\n');
    await printed(/n\? 21\nresult 142/);
    await page.keyboard.press('Control+C');
    await printed(/Stopped/);
  });

  it('gives a run the input file that a launch.json with a byte-order mark names', async () => {
    vscode().write('sums.cpp', SUMS);
    vscode().write('data/two numbers.txt', '40\r\n2');
    const entry = { type: 'sycl', request: 'launch', name: 'Sums', program: '${workspaceFolder}/sums.cpp' };
    await vscode().withLaunchJson([{ ...entry, stdinFile: 'data/two numbers.txt' }], async () => {
      await vscode().open('sums.cpp');
      await vscode().codeLens('Run');
      await printed(/sum 42/);
    });
  });

  it('debugs as a launch.json in UTF-16 says', async () => {
    vscode().write('sums.cpp', SUMS);
    vscode().write('données.txt', '20 3');
    const entry = { type: 'sycl', request: 'launch', name: 'Sums', program: '${workspaceFolder}/sums.cpp' };
    const debug = async () => {
      await vscode().open('sums.cpp');
      await vscode().page.keyboard.press('F5');
      await eventually(async () => assert.match(await vscode().debugConsoleText(), /sum 23/));
    };
    await vscode().withLaunchJson([{ ...entry, stdinFile: 'données.txt' }], debug, 'utf16le');
  });

  it("finds another course's headers, and shows a benchmark's progress until it is cancelled", async () => {
    const { page } = vscode();
    vscode().write('benchmark.cpp', BENCHMARK);
    vscode().write('other/include/course/rounds.hpp', 'constexpr int rounds = 1 << 20;\n');
    await vscode().open('benchmark.cpp');
    await vscode().codeLens('Run');
    await vscode().notification('is in other/include,').getByText('Add to Include Paths').click();
    await vscode().notification('Run the program again').waitFor();
    await vscode().codeLens('Debug');
    const progress = vscode().notification(/repeated.*check fewer launches/);
    await progress.waitFor();
    await vscode().screenshot('progress');
    await progress.getByText('Cancel').click();
    await page.locator('.statusbar.debugging').waitFor({ state: 'detached' });
    await progress.waitFor({ state: 'detached' });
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
