import assert from 'node:assert/strict';
import { useVsCode } from './harness';

const SOURCE = `#include <sycl/sycl.hpp>
#include <iostream>
using namespace sycl;

int main() {
  queue q;
  int *counter = malloc_shared<int>(1, q);
  *counter = 0;
  q.parallel_for(nd_range<1>{1024, 1024}, [=](nd_item<1> it) {
    int lanes = it.get_sub_group().get_max_local_range()[0];
    atomic_ref<int, memory_order::relaxed, memory_scope::device> count{*counter};
    count = count + (lanes > 0);
  }).wait();
  std::cout << *counter << '\\n';
  free(counter, q);
}
`;

describe('other devices, in VS Code', function () {
  this.timeout(400_000);
  const vscode = useVsCode();

  it('shows a verdict for each model, and debugs a failure under its model and schedule', async () => {
    const { page } = vscode();
    vscode().write('counter.cpp', SOURCE);
    await vscode().open('counter.cpp');
    await vscode().codeLens('Other devices?');
    const table = await vscode().webview('.verdict');
    const row = (model: string) => table.locator(`[data-model="${model}"]`);
    assert.deepEqual(await table.locator('.verdict').allInnerTexts(), Array(6).fill('✗ fails'));
    assert.match(await row('intel-igpu').innerText(), /1,024 work-items.*512/);
    assert.match(await row('default').innerText(), /between this load and store/);
    assert.match(await row('amd').innerText(), /The same as on default/);
    await vscode().screenshot('portability');

    await row('amd').getByRole('button', { name: 'Debug with lockstep' }).click();
    await vscode().stoppedAt(12);
    await vscode().showsVariable(/lanes = 64/);
    await vscode().screenshot('portability-debugging');
    await page.keyboard.press('F5');
    await vscode().sessionEnds();
    await vscode().showsInConsole(/the model amd and the schedule lockstep[^]*^1$/m);
    await page.locator('.glyph-margin-widgets .codicon-debug-breakpoint').waitFor({ state: 'detached' });

    await vscode().command('View: Focus Problems');
    await vscode().shows(
      () => vscode().problems(),
      /between this load and store[^]*1,024 work-items|1,024 work-items[^]*between this load/,
    );
    await vscode().replaceLine('counter.cpp', 'count = count', '    count += lanes > 0;');
    await vscode().codeLens('Other devices?');
    const mended = await vscode().webview('.works');
    assert.equal(await mended.locator('.works').count(), 4);
    await vscode().command('View: Focus Problems');
    await vscode().shows(() => vscode().problems(), /^(?![^]*load and store)[^]*1,024 work-items/);
    await mended.locator('[data-model="intel-igpu"]').getByRole('button', { name: 'Debug' }).click();
    await page.locator('.exception-widget', { hasText: '512' }).waitFor();
    await vscode().screenshot('portability-exception');
  });
});
