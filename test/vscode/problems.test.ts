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
  const listed = (pattern: RegExp) =>
    eventually(async () => assert.match((await vscode().problems()).join('\n'), pattern));

  it('lists a finding with its related location, and links to the manual', async () => {
    const { page } = vscode();
    vscode().write('race.cpp', RACE);
    await vscode().open('race.cpp');
    await vscode().codeLens('Run');
    await eventually(async () =>
      assert.match(await vscode().terminalText(), /\[data-race\][^]*Exit code 1, 1 finding/),
    );
    await vscode().command('Problems: Focus on Problems View');
    await listed(/data\[\d\][^]*data-race[^]*\[Ln [78], [^]*race\.cpp ?\[Ln [78], /);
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
    await listed(/undeclared identifier 'misspelt'[^]*\[Ln 3, Col 3\]/);

    await vscode().open('typo.cpp');
    await vscode().goToLine(3);
    await page.keyboard.type('other(); //');
    await page.keyboard.press('ControlOrMeta+S');
    await listed(/undeclared identifier 'other'/);
    await page.keyboard.press('ControlOrMeta+/');
    await page.keyboard.press('ControlOrMeta+S');
    await eventually(async () => assert.doesNotMatch((await vscode().problems()).join('\n'), /typo\.cpp/));
  });
});
