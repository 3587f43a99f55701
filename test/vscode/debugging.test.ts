import assert from 'node:assert/strict';
import { assertKeepsPace, FLOOD } from './flood';
import { useVsCode } from './harness';
import { eventually } from './workbench';

const THREE_KERNELS = `#include <sycl/sycl.hpp>
int main() {
  sycl::queue q;
  int *x = sycl::malloc_shared<int>(4, q);
  q.parallel_for<class first>(4, [=](sycl::id<1> i) { x[i] = i[0]; }).wait();
  std::cout << "switch here" << std::endl;
  q.parallel_for<class second>(4, [=](sycl::id<1> i) { x[i] *= 10; }).wait();
  q.parallel_for<class third>(4, [=](sycl::id<1> i) { x[i] += i[0] / 2.0; }).wait();
  std::cout << "x[3] = " << x[3] << std::endl;
  sycl::free(x, q);
}
`;

describe('debugging, in VS Code', () => {
  const vscode = useVsCode();
  const inEditor = (pattern: RegExp) =>
    eventually(async () => assert.match((await vscode().texts('.editor-instance .view-line')).join('\n'), pattern));

  it('stops in a kernel on F5 with no launch.json, and shows any work-item', async () => {
    const { page } = vscode();
    await vscode().debugTo('reverse-array.cpp', '= tile[local];');
    await vscode().showsVariable(/^local = 0$/m);
    await vscode().expandVariable('Work-item');
    await vscode().showsVariable(/^\$global_id = 0$/m);
    await vscode().showsVariable(/^mirror_group = 3$/m);
    await inEditor(/tile\[local\];.*tile\[local\] = 15/);

    await vscode().statusItem('Work-item 0: group 0, local 0').click();
    await vscode().answer('Focus a Work-Item', 'group 2 local 5');
    await vscode().statusItem('Work-item 37: group 2, local 5').waitFor();
    await vscode().showsVariable(/^global = 37$/m);
    await vscode().screenshot('reverse-array');

    await vscode().command('SYCL: Who Last Wrote This?');
    await vscode().answer('Who Last Wrote This?', 'tile[5]');
    await vscode().statusItem('Work-item 42: group 2, local 10').waitFor();
    await vscode().showsVariable(/^global = 42$/m);

    await vscode().command('Remove All Breakpoints');
    await vscode().command('SYCL: Run to Next Work-Group');
    await vscode().statusItem('group 3').waitFor();
    await vscode().stoppedAt(vscode().lineOf('reverse-array.cpp', 'get_global_id'));
    await vscode().settle();
    await page.keyboard.press('F5');
    await vscode().showsInConsole(/reversed: 63 62 61/);
  });

  it('switches device for the rest of one session, and says what went unchecked', async () => {
    vscode().write('three.cpp', THREE_KERNELS);
    await vscode().debugTo('three.cpp', 'switch here');
    await vscode().statusItem('SYCL: CPU').click();
    await vscode().pick('WebGPU');
    await vscode().statusItem('SYCL: WebGPU').waitFor();
    await vscode().page.keyboard.press('F5');
    await vscode().showsInConsole(/x\[3\] = 31[^]*Exit code 0\. 1 of 3 kernel launches went unchecked/);
    // Only the kernel that computes in double stays on the CPU.
    const label = await vscode().statusItem('1 kernel fell back').getAttribute('aria-label');
    assert.match(label ?? '', /third ran on the CPU: .*double/);
    await vscode().sessionEnds();
    await vscode().statusItem('SYCL: CPU').waitFor();
    const graph = await vscode().webview('#graph .command');
    assert.deepEqual(await graph.locator('.command text:not(.title)').allTextContents(), [
      'on CPU · line 5',
      'on WebGPU · line 7',
      'on CPU · line 8',
    ]);
    await vscode().screenshot('devices');
  });

  it('holds a flood of output back, so that Stop leaves little to show', async () => {
    const file = vscode().write('flood.cpp', FLOOD);
    await vscode().open('flood.cpp');
    await vscode().codeLens('Debug');
    await vscode().showsInConsole(/line \d{5}/);
    await assertKeepsPace(file, () => vscode().debugConsoleText());
    await vscode().page.keyboard.press('Shift+F5');
    await vscode().sessionEnds();
  });
});
