import assert from 'node:assert/strict';
import path from 'node:path';
import type { RunSettings } from '../../../runtime/run/run';
import { runProgram } from '../../support/run-program';
import { scratchFolder } from '../../support/scratch-folder';

const SOURCE = `#include <sycl/sycl.hpp>
int main() {
  sycl::queue q;
  int *data = sycl::malloc_shared<int>(2, q), *nowhere = nullptr;
  data[0] = 0;
  q.single_task([=] { data[1] = 1 / data[0]; }).wait();
  q.single_task([=] { data[2] = 1; }).wait();
  std::cout << "went on" << std::endl;
  q.single_task([=] { *nowhere = 1; }).wait();
}`;

for (const tier of ['auto', 'interpreter'] as const) {
  describe(`a kernel's fault on the tier ${tier}`, () => {
    async function outcome(disabledChecks: RunSettings['disabledChecks']): Promise<string[]> {
      const program = path.join(scratchFolder({ 'faults.cpp': SOURCE }), 'faults.cpp');
      const { stdout, report } = await runProgram(program, { settings: { tier, disabledChecks } });
      return [stdout, ...report.findings.map(({ line, code }) => `${line} ${code}`)];
    }

    it('stops the program or not, as its row says', async () => {
      assert.deepEqual(await outcome([]), ['', '6 division-by-zero', '7 out-of-bounds']);
    });

    it('is passed over with its check off, unless the kernel cannot go on', async () => {
      assert.deepEqual(await outcome(['division-by-zero', 'out-of-bounds']), ['went on\n', '9 out-of-bounds']);
    });
  });
}
