import assert from 'node:assert/strict';
import path from 'node:path';
import { type ProgramResult, runProgram } from '../../support/run-program';
import { scratchFolder } from '../../support/scratch-folder';

const SOURCE = `#include <sycl/sycl.hpp>
int main() {
  sycl::queue q;
  for (int attempt = 0; attempt < 2; ++attempt) sycl::malloc_device(3u << 30, q);
  q.submit([](sycl::handler &cgh) { cgh.host_task([] { throw std::runtime_error("no such file"); }); });
  q.submit([](sycl::handler &cgh) { cgh.host_task([] { throw 2; }); });
  q.wait_and_throw();
}`;

describe('errors that a program ignores', () => {
  let result: ProgramResult;
  before(async () => {
    result = await runProgram(path.join(scratchFolder({ 'main.cpp': SOURCE }), 'main.cpp'));
  });

  it('the first USM allocation that fails gets a note', () => {
    assert.equal(result.notes.length, 1);
    assert.match(result.notes[0], /^The USM allocation of 3072 MiB at main\.cpp:4 returns null/);
  });

  it('the default async handler describes every error, and ends the program at the line that asked for them', () => {
    assert.match(
      result.stderr,
      /asynchronous errors:\n {2}no such file\n {2}an exception that is no std::exception\n$/,
    );
    assert.deepEqual(
      result.report.findings.map(({ code, line }) => [code, line]),
      [['crash', 7]],
    );
  });
});
