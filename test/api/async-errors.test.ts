import assert from 'node:assert/strict';
import path from 'node:path';
import { runProgram } from '../support/run-program';
import { scratchFolder } from '../support/scratch-folder';

const SOURCE = `#include <sycl/sycl.hpp>
int main() {
  sycl::queue q;
  q.submit([](sycl::handler &cgh) { cgh.host_task([] { throw std::runtime_error("no such file"); }); });
  q.submit([](sycl::handler &cgh) { cgh.host_task([] { throw 2; }); });
  q.wait_and_throw();
}`;

describe('the default async handler', () => {
  it('describes every error, and ends the program at the line that asked for them', async () => {
    const { stderr, report } = await runProgram(path.join(scratchFolder({ 'main.cpp': SOURCE }), 'main.cpp'));
    assert.match(stderr, /these asynchronous errors:\n {2}no such file\n {2}an exception that is no std::exception\n$/);
    assert.deepEqual(
      report.findings.map(({ code, line }) => [code, line]),
      [['crash', 6]],
    );
  });
});
