import assert from 'node:assert/strict';
import { useVsCode } from './harness';
import { eventually } from './workbench';

const RACE = `#include <sycl/sycl.hpp>
int main() {
  sycl::queue q;
  int *data = sycl::malloc_shared<int>(8, q);
  q.parallel_for(sycl::nd_range<1>{8, 8}, [=](sycl::nd_item<1> it) {
     size_t i = it.get_global_id(0);
     data[i] = i;
     int next = data[(i + 1) % 8];
   }).wait();
  sycl::free(data, q);
}
`;

describe('Problems, in VS Code', () => {
  const vscode = useVsCode();
  const listed = async (pattern: RegExp) => {
    await vscode().command('Problems: Focus on Problems View');
    await vscode().shows(() => vscode().problems(), pattern);
  };
  const NOTHING = /^$/;

  it('lists a finding with its related location, and links to the manual', async () => {
    const { page } = vscode();
    vscode().write('race.cpp', RACE);
    await vscode().open('race.cpp');
    await vscode().codeLens('Run');
    await eventually(async () =>
      assert.match(await vscode().terminalText(), /\[data-race\][^]*Exit code 1, 1 finding/),
    );
    await listed(/'data\[\d\][^]*data-race[^]*\[Ln [78], [^]*race\.cpp ?\[Ln [78], /);
    await vscode().screenshot('problems');

    await page.locator('.markers-panel a', { hasText: 'data-race' }).first().click();
    const manual = await vscode().webview('#data-race');
    assert.match(await manual.locator('pre').first().innerText(), /parallel_for|tile/);
    await vscode().screenshot('finding-manual');
  });

  it('shows a compile error on F5, and clears it when the mended file is saved', async () => {
    const { page } = vscode();
    vscode().write('typo.cpp', '#include <sycl/sycl.hpp>\nint main() {\n  misspelt();\n}\n');
    await vscode().open('typo.cpp');
    await page.keyboard.press('F5');
    await vscode().shows(() => vscode().problems(), /undeclared identifier 'misspelt'[^]*\[Ln 3, Col 3\]/);

    await vscode().open('typo.cpp');
    await vscode().goToLine(3);
    await page.keyboard.type('other(); //');
    await page.keyboard.press('ControlOrMeta+S');
    await vscode().shows(() => vscode().problems(), /undeclared identifier 'other'/);
    await page.keyboard.press('ControlOrMeta+/');
    await page.keyboard.press('ControlOrMeta+S');
    await eventually(async () => assert.doesNotMatch((await vscode().problems()).join('\n'), /typo\.cpp/));
  });

  it('keeps a race through saves and unchecked runs, until a checked run finds it mended', async () => {
    vscode().write('lasting.cpp', RACE);
    const run = async (lens: string, summary: RegExp) => {
      await vscode().open('lasting.cpp');
      await vscode().codeLens(lens);
      await vscode().showsInTerminal(summary);
    };
    await run('Run', /Exit code 1, 1 finding/);
    await vscode().open('lasting.cpp');
    await vscode().page.keyboard.press('ControlOrMeta+S');
    // Its warning shows that the check on save has run.
    await vscode().replaceLine('lasting.cpp', 'sycl::queue q;', 'sycl::queue q;\n1 == 2;');
    await listed(/data-race.*\[Ln [89], [^]*file has changed[^]*comparison result unused/);

    await run(
      'Run on WebGPU',
      /comparison result unused[^]*Exit code 0, 1 warning\. 1 of 1 kernel launch went unchecked/,
    );
    await vscode().screenshot('unchecked');
    await listed(/data-race[^]*The latest run did not check for it/);
    await vscode().screenshot('problems-kept');
    await vscode().replaceLine('lasting.cpp', 'int next', ' ');
    await vscode().replaceLine('lasting.cpp', '1 == 2', ' ');
    await run('Run', /Exit code 0, no findings\./);
    await listed(NOTHING);
  });

  it('checks a second source and a header as parts of their program', async () => {
    vscode().write(
      'many/main.cpp',
      '#include <sycl/sycl.hpp>\nint kernel(), plain();\nint main() { return kernel() + plain(); }\n',
    );
    vscode().write(
      'many/src/kernel.cpp',
      '#include <sycl/sycl.hpp>\n#include <zero.hpp>\nint kernel() { return zero + ZERO + first; }\n',
    );
    vscode().write('many/src/plain.cpp', 'int plain() { return second; }\n');
    vscode().write('many/include/zero.hpp', 'constexpr int zero = third;\n');
    const entry = { type: 'sycl', request: 'launch', name: 'Many', program: 'many/main.cpp' };
    const settings = { sources: ['many/src/*.cpp'], includePaths: ['many/include'], defines: ['ZERO=0'] };
    const errors = async () =>
      (await vscode().problems())
        .flatMap((row) => /'(.+?)'/.exec(row)?.[1] ?? [])
        .sort()
        .join();
    await vscode().withLaunchJson([{ ...entry, ...settings }], async () => {
      await vscode().command('Problems: Focus on Problems View');
      await vscode().replaceLine('many/src/kernel.cpp', 'first', 'int kernel() { return zero + ZERO; }');
      await vscode().shows(errors, /^second,third$/);
      await vscode().replaceLine('many/include/zero.hpp', 'third', 'constexpr int zero = 0;');
      await vscode().shows(errors, /^second$/);
      await vscode().replaceLine('many/src/plain.cpp', 'second', 'int plain() { return 0; }');
      await listed(NOTHING);
      await vscode().open('many/main.cpp');
      await vscode().codeLens('Run');
      await vscode().showsInTerminal(/Exit code 0, no findings/);
    });
  });
});
