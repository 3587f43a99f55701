// What stays in Problems, from the reports of real builds and runs.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { movedLine } from '../../extension/problems/moved-line';
import { ProblemList } from '../../extension/problems/problem-list';
import type { RunSettings } from '../../runtime/run/run';
import { startBuild } from '../../runtime/session/start-run';
import { nodePlatform as platform } from '../../runtime/platform/node/node-platform';
import { runProgram } from '../support/run-program';
import { scratchFolder } from '../support/scratch-folder';

const SOURCE = `#include <sycl/sycl.hpp>
int elsewhere();
int main() {
  sycl::queue q;
  int *x = sycl::malloc_shared<int>(4, q);
  BEFORE;
  for (int round = 0; round < 2; ++round)
    q.parallel_for<class k>(4, [=](sycl::id<1> i) { x[INDEX] = i[0]; }).wait();
  AFTER;
}
`;

describe('the list of problems', () => {
  let list: ProblemList;
  let program: string;
  beforeEach(() => {
    list = new ProblemList();
    program = path.join(scratchFolder(), 'main.cpp');
  });

  const codes = () =>
    list.problems
      .map(({ finding }) => finding.code)
      .sort()
      .join();
  function edit({ before = '', index = 'i[0]', after = 'sycl::free(x, q)' }) {
    writeFileSync(program, SOURCE.replace('BEFORE', before).replace('INDEX', index).replace('AFTER', after));
  }
  async function run(settings: Partial<RunSettings> = {}) {
    list.ended({ program, sources: [program], links: true }, [(await runProgram(program, { settings })).report]);
    return codes();
  }
  async function check(link = false) {
    list.ended({ program, sources: [program], links: link }, [await startBuild(platform, { program, link }).report]);
    return codes();
  }

  it('keeps a finding until a run has had its check, its model and its schedule', async () => {
    const ending = (kernel: string) => edit({ after: `${kernel}.wait(); sycl::free(x, q)` });
    ending('q.single_task([=] { x[0] = 1.0f / x[0] > 1; })');
    assert.equal(await run({ enabledChecks: ['non-finite'] }), 'non-finite');
    ending('q.single_task([=] { x[0] *= 0.3; })');
    assert.equal(await run(), 'non-finite');
    assert.equal(await run({ enabledChecks: ['non-finite'] }), '');
    assert.equal(await run({ like: 'intel-igpu' }), 'crash');
    assert.equal(await run({ like: 'amd' }), 'crash');
    assert.equal(await run({ portability: true }), 'not-portable');
    edit({});
    assert.equal(await run(), 'not-portable');
    assert.equal(await run({ portability: true }), '');
  });

  it('keeps a race until a run has checked its launch', async () => {
    edit({ index: '0' });
    assert.equal(await run(), 'data-race');
    assert.equal(await run(), 'data-race');
    assert.equal(await check(), 'data-race');
    assert.equal(await run({ checkedLaunches: 'none' }), 'data-race');
    assert.equal(await run({ disabledChecks: ['data-race'] }), 'data-race');
    edit({ before: 'typo' });
    assert.equal(await run(), 'compile-error,data-race');
    edit({ before: 'assert(false)' });
    assert.equal(await run(), 'assertion-failed,data-race');
    edit({ after: 'abort()' });
    assert.equal(await run({ checkedLaunches: 'first' }), 'crash');
  });

  it("keeps a later launch's race, and a leak, from runs that do not get to them", async () => {
    edit({ index: 'round ? 0 : i[0]', after: '' });
    assert.equal(await run(), 'data-race,leak');
    assert.equal(await run({ checkedLaunches: 'first' }), 'data-race,leak');
    edit({ after: 'abort()' });
    assert.equal(await run(), 'crash,leak');
    edit({});
    assert.equal(await run(), '');
  });

  it("keeps the linker's error until something has linked", async () => {
    edit({ before: 'elsewhere()' });
    assert.equal(await run(), 'compile-error');
    assert.equal(await check(), 'compile-error');
    edit({});
    assert.equal(await check(list.failsToLink(program)), '');
  });

  it('follows a line through edits', () => {
    const before = ['a', 'b', 'race', 'c'];
    const after = (...lines: string[]) => movedLine(3, before, lines);
    assert.equal(after('new', 'a', 'b', 'race', 'c'), 4);
    assert.equal(after('b', '  race', 'c', 'new'), 2);
    assert.equal(after('a', 'b', 'mended', 'c'), 3);
    assert.equal(after(), 1);
  });
});
