// Run after `npm run build`, with `npx mocha test/benchmarks/cpu.bench.ts`. The native loop needs g++.
import assert from 'node:assert/strict';
import path from 'node:path';
import { buildPlain, medianOf, timeCommand, timeProgram } from './timed-programs';

const ROUNDS = 5;
const source = (name) => path.join(__dirname, 'cpu', name);

function run(title, name, ...words) {
  const result = medianOf(ROUNDS, () => timeProgram(source(name), ...words.map(String)));
  console.log(`      ${title}: ${result.seconds.toFixed(3)} s, ${result.megabytes.toFixed(0)} MB`);
  return result;
}

describe('the speed of the CPU device', () => {
  it('checked vector add', () => {
    for (const count of [1_600_000, 16_000_000]) assert.equal(run(count, 'vector-add.cpp', '--', count).checksum, 3);
  });

  it('small commands on one queue', () => {
    for (const count of [10_000, 100_000]) assert.equal(run(count, 'small-commands.cpp', '--', count).checksum, count);
  });

  it('convolution', () => {
    const native = buildPlain(source('convolution.cpp'));
    const plain = medianOf(ROUNDS, () => timeCommand(native));
    const [checked, unchecked] = [
      run('checked', 'convolution.cpp'),
      run('unchecked', 'convolution.cpp', '--checks', 'none'),
    ];
    for (const round of ['seconds', 'repeat']) {
      const times = [checked, unchecked, plain].map((result) => result[round].toFixed(3)).join(', ');
      const ratio = (unchecked[round] / plain[round]).toFixed(1);
      console.log(
        `      ${round === 'repeat' ? 'repeats' : 'first round'}: checked, unchecked, g++ -O2: ${times} s; ratio ${ratio}`,
      );
    }
    assert.deepEqual([checked.checksum, unchecked.checksum], [plain.checksum, plain.checksum]);
  });
});
