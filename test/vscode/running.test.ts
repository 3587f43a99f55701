import assert from 'node:assert/strict';
import { assertKeepsPace, assertWaitsForReader, FLOOD } from './flood';
import { useVsCode } from './harness';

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

  it('builds as a launch.json in Windows-1252 says, reads the keyboard, and stops an endless loop on Ctrl-C', async () => {
    const { page } = vscode();
    vscode().write('asks.cpp', ASKS);
    vscode().write("Zoë's headers/factor.hpp", 'constexpr int factor = 2;\n');
    const entry = { type: 'sycl', request: 'launch', name: 'Año', program: '${workspaceFolder}/asks.cpp' };
    const configurations = [{ ...entry, includePaths: ["Zoë's headers"], defines: ['OFFSET=100'] }];
    const debugAndRun = async () => {
      await vscode().open('asks.cpp');
      await page.keyboard.press('F5');
      await vscode().showsInConsole(/waits for input/);
      await page.keyboard.press('Shift+F5');
      await vscode().codeLens('Run');
      await vscode().showsInTerminal(/n\?/);
    };
    await vscode().withLaunchJson(configurations, debugAndRun, 'latin1');
    await page.keyboard.type('29');
    await page.keyboard.press('Backspace');
    await page.keyboard.type('1\n');
    await vscode().showsInTerminal(/n\? 21\nresult 142/);
    await page.keyboard.press('Control+C');
    await vscode().showsInTerminal(/Stopped/);
  });

  it('gives a run the input file that a launch.json with a byte-order mark names', async () => {
    vscode().write('sums.cpp', SUMS);
    vscode().write('data/two numbers.txt', '40\r\n2');
    const entry = { type: 'sycl', request: 'launch', name: 'Sums', program: '${workspaceFolder}/sums.cpp' };
    await vscode().withLaunchJson([{ ...entry, stdinFile: 'data/two numbers.txt' }], async () => {
      await vscode().open('sums.cpp');
      await vscode().codeLens('Run');
      await vscode().showsInTerminal(/sum 42/);
    });
  });

  it('debugs as a launch.json in UTF-16 says', async () => {
    vscode().write('sums.cpp', SUMS);
    vscode().write('données.txt', '20 3');
    const entry = { type: 'sycl', request: 'launch', name: 'Sums', program: '${workspaceFolder}/sums.cpp' };
    const debug = async () => {
      await vscode().open('sums.cpp');
      await vscode().page.keyboard.press('F5');
      await vscode().showsInConsole(/sum 23/);
    };
    await vscode().withLaunchJson([{ ...entry, stdinFile: 'données.txt' }], debug, 'utf16le');
  });

  it("finds another course's headers, and shows a benchmark's progress until it is cancelled", async () => {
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
    await vscode().sessionEnds();
    await progress.waitFor({ state: 'detached' });
  });

  it('says why a kernel fell back from WebGPU', async () => {
    vscode().write('doubles.cpp', DOUBLES);
    await vscode().open('doubles.cpp');
    await vscode().codeLens('Run on WebGPU');
    await vscode().showsInTerminal(/thirds[^]*double[^]*Exit code 0/);
    const label = await vscode().statusItem('1 kernel fell back').getAttribute('aria-label');
    assert.match(label ?? '', /thirds ran on the CPU: .*double/);
  });

  it('holds a flood of output back, so that Ctrl-C leaves little to show', async () => {
    const file = vscode().write('torrent.cpp', FLOOD);
    await vscode().open('torrent.cpp');
    await vscode().codeLens('Run');
    await vscode().showsInTerminal(/line \d{5}/);
    await assertKeepsPace(file, () => vscode().terminalText());
    await assertWaitsForReader(file, vscode().page);
    await vscode().page.keyboard.press('Control+C');
    await vscode().showsInTerminal(/Stopped/);
  });

  it("shows the device of a file's entry, and that the devices agreed", async () => {
    const entry = { type: 'sycl', request: 'launch', name: 'Both', program: 'vector-add.cpp', device: 'compare' };
    await vscode().withLaunchJson([entry], async () => {
      await vscode().open('vector-add.cpp');
      await vscode().codeLens('Run');
      await vscode().showsInTerminal(/Exit code 0, no findings\. The CPU and WebGPU agreed on 1 of 1/);
      await vscode().statusItem('SYCL: Compare').click();
      await vscode().notification('launch.json sets "device"').waitFor();
      await vscode().open('reduction.cpp');
      await vscode().statusItem('SYCL: CPU').waitFor();
    });
  });

  it('refuses a wrong entry in the same words for Run and Debug', async () => {
    const mistakes = [
      ['vector-add.cpp', { device: 'gpu' }, /"device" must be one of cpu, webgpu, compare, not "gpu"/],
      ['reduction.cpp', { args: '1 2' }, /"args" must be a list of strings/],
      ['transpose.cpp', { stdinFile: 'absent.txt' }, /"stdinFile" .* there is no file .*absent\.txt/],
    ] as const;
    const entries = mistakes.map(([program, wrong]) => ({
      type: 'sycl',
      request: 'launch',
      name: program,
      program,
      ...wrong,
    }));
    await vscode().withLaunchJson(entries, async () => {
      for (const [program, , message] of mistakes) {
        for (const command of ['SYCL: Run', 'SYCL: Debug']) {
          await vscode().open(program);
          await vscode().command(command);
          await vscode().errors.expect(message);
          await vscode().page.keyboard.press('Escape');
          await vscode().command('Notifications: Clear All Notifications');
          await vscode().sessionEnds();
        }
      }
    });
  });

  it('shows the WGSL of a kernel, and keeps it up to date', async () => {
    vscode().write('shader.cpp', DOUBLES.replaceAll('double', 'int').replace('/ 3.0', '+ 4711'));
    await vscode().open('shader.cpp');
    await vscode().command('SYCL: Show WGSL');
    const shader = () => vscode().texts('.monaco-editor[data-uri$=".wgsl"] .view-line');
    await vscode().shows(shader, /@compute[^]*4711|4711[^]*@compute/);
    await vscode().command('View: Focus First Editor Group');
    await vscode().replaceLine('shader.cpp', '4711', 'q.single_task([=] { *x = 815; }).wait();');
    await vscode().shows(shader, /815/);
    await vscode().replaceLine('shader.cpp', '815', 'typo;');
    await vscode().shows(shader, /does not compile/);
  });
});
