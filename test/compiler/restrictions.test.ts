import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { runProgram } from '../support/run-program';
import { scratchFolder } from '../support/scratch-folder';

const program = path.join(__dirname, 'restrictions.cpp');
const lines = readFileSync(program, 'utf8').split('\n');
const lineOf = (text) => lines.findIndex((line) => line.includes(text)) + 1;

describe('kernel restrictions', () => {
  let report;
  before(async () => ({ report } = await runProgram(program)));

  it('refuses each marked line, and no other, before anything runs', () => {
    const marked = lines.flatMap((line, index) => (line.includes('// refused: ') ? [index + 1] : []));
    assert.deepEqual(
      report.findings.map(({ line }) => line).sort((a, b) => a - b),
      marked,
    );
    for (const { code, line, message } of report.findings) {
      assert.equal(code, 'kernel-restriction');
      assert.ok(message.includes(lines[line - 1].split('// refused: ')[1]), `line ${line}: ${message}`);
    }
    assert.equal(report.exitCode, 2);
    assert.deepEqual(report.kernels, []);
  });

  it('gives the calls that lead from the kernel to the line', () => {
    const { related } = report.findings.find(({ line }) => line === lineOf('throw n'));
    assert.deepEqual(
      related.map(({ line, message }) => [line, message]),
      [
        [lineOf('outer(*p)'), 'in this kernel'],
        [lineOf('outer(*p)'), '`outer` is called here'],
        [lineOf('void outer'), '`inner` is called here'],
      ],
    );
  });

  it('refuses one name for two kernels, but not one kernel launched twice or from two files', async () => {
    const folder = scratchFolder({
      'shared.hpp': `#include <sycl/sycl.hpp>
        inline void nothing(sycl::queue &q) { q.single_task<class shared>([] {}); }`,
      'other.cpp': `#include "shared.hpp"
        void other(sycl::queue &q) { nothing(q); }`,
      'main.cpp': `#include "shared.hpp"
        class twin;
        int main() {
          sycl::queue q;
          nothing(q), nothing(q);
          q.single_task<twin>([] {});
          q.single_task<twin>([] {});
        }`,
    });
    const { findings } = (await runProgram(path.join(folder, 'main.cpp'), { sources: ['other.cpp'] })).report;
    assert.deepEqual(
      findings.map(({ message, line, related }) => [message, [line, related[0].line].sort()]),
      [['the kernel name `twin` is used for two different kernels', [6, 7]]],
    );
  });
});
