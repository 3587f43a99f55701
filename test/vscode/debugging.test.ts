import assert from 'node:assert/strict';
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
  const variable = (pattern: RegExp) =>
    eventually(async () => assert.match((await vscode().variables()).join('\n'), pattern));
  const inEditor = (pattern: RegExp) =>
    eventually(async () => assert.match((await vscode().texts('.editor-instance .view-line')).join('\n'), pattern));

  it('stops in a kernel on F5 with no launch.json, and shows any work-item', async () => {
    const { page } = vscode();
    await vscode().debugTo('reverse-array.cpp', '= tile[local];');
    await variable(/^\$global_id = 0$/m);

    await vscode().expandVariable('Private');
    await variable(/^local = 0$/m);
    await variable(/^mirror_group = 3$/m);
    await inEditor(/tile\[local\];.*tile\[local\] = 15/);

    await vscode().statusItem('Work-item 0: group 0, local 0').click();
    await vscode().answer('Focus a Work-Item', 'group 2 local 5');
    await vscode().statusItem('Work-item 37: group 2, local 5').waitFor();
    await variable(/^global = 37$/m);
    await vscode().screenshot('reverse-array');

    await vscode().command('SYCL: Who Last Wrote This?');
    await vscode().answer('Who Last Wrote This?', 'tile[5]');
    await vscode().statusItem('Work-item 42: group 2, local 10').waitFor();
    await variable(/^global = 42$/m);

    await vscode().command('Remove All Breakpoints');
    await vscode().command('SYCL: Run to Next Work-Group');
    await vscode().statusItem('group 3').waitFor();
    await vscode().stoppedAt(vscode().lineOf('reverse-array.cpp', 'get_global_id'));
    await vscode().settle();
    await page.keyboard.press('F5');
    await eventually(async () => assert.match(await vscode().debugConsoleText(), /reversed: 63 62 61/));
  });

  it('switches device in the middle of a session', async () => {
    const choose = async (from: string, to: string) => {
      await vscode().statusItem(`SYCL: ${from}`).click();
      await vscode().pick(to);
      await vscode().statusItem(`SYCL: ${to}`).waitFor();
    };
    vscode().write('three.cpp', THREE_KERNELS);
    await vscode().debugTo('three.cpp', 'switch here');
    await choose('CPU', 'WebGPU');
    try {
      await vscode().page.keyboard.press('F5');
      await eventually(async () => assert.match(await vscode().debugConsoleText(), /x\[3\] = 31/));
      // Only the kernel that computes in double stays on the CPU.
      const label = await vscode().statusItem('1 kernel fell back').getAttribute('aria-label');
      assert.match(label ?? '', /third ran on the CPU: .*double/);
    } finally {
      await choose('WebGPU', 'CPU');
    }
  });
});
