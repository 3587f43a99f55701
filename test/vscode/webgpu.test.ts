import { existsSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { useVsCode } from './harness';

const PROGRAM = `#include <sycl/sycl.hpp>
int main() {
  constexpr size_t N = 1 << 20;
  sycl::queue q;
  std::vector<unsigned> values(N);
  for (size_t i = 0; i < N; ++i) values[i] = i;
  {
    sycl::buffer buffer{values};
    q.submit([&](sycl::handler &cgh) {
      sycl::accessor data{buffer, cgh};
      cgh.parallel_for(N, [=](sycl::id<1> i) { data[i] *= 3; });
    }).wait();
    std::cout << "press Enter" << std::endl;
    std::cin.get();
  }
  size_t right = 0;
  for (size_t i = 0; i < N; ++i) right += values[i] == 3 * i;
  std::cout << right << " right\\n";
}
`;

describe('WebGPU through a webview, in VS Code', () => {
  const vscode = useVsCode();
  const gpuTab = () => vscode().page.locator('.tabs-container .tab', { hasText: /^WebGPU$/ });

  async function runUntilItWaits() {
    await vscode().open('through-webview.cpp');
    await vscode().command('SYCL: Run on WebGPU');
    await gpuTab().waitFor();
    await vscode().showsInTerminal(/press Enter\s*$/);
  }

  async function pressEnter() {
    await vscode().page.locator('.terminal-wrapper.active .xterm').click();
    await vscode().page.keyboard.press('Enter');
  }

  async function useTransport(transport: string) {
    const file = path.join(vscode().profile, 'Machine', 'settings.json');
    writeFileSync(file, JSON.stringify({ 'syclscope.webgpuTransport': transport }));
    await vscode().settle();
  }

  beforeEach(async () => {
    vscode().write('through-webview.cpp', PROGRAM);
    await useTransport('webview');
  });
  after(() => vscode() && existsSync(vscode().profile) && useTransport('auto'));

  it("runs a kernel on the window's adapter, and closes its tab afterwards", async () => {
    await runUntilItWaits();
    await vscode().screenshot('webgpu-webview');
    await pressEnter();
    await vscode().showsInTerminal(/1048576 right/);
    await gpuTab().waitFor({ state: 'detached' });
  });

  it('says so when the tab is closed while it holds the data', async () => {
    await runUntilItWaits();
    await gpuTab().click({ button: 'middle' });
    await pressEnter();
    await vscode().showsInTerminal(/device was lost.*tab\s*was\s*closed/s);
  });
});
