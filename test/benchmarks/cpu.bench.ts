// Run after `npm run build`, with `npx mocha test/benchmarks/cpu.bench.ts`. The native loop needs g++.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import path from 'node:path';
import { installedPath } from '../../runtime/installation';
import { scratchFolder } from '../support/scratch-folder';

const ROUNDS = 5;
const SHOW_MEMORY =
  'data:text/javascript,process.on("exit",()=>console.log("kilobytes",process.resourceUsage().maxRSS))';
const source = (name) => path.join(__dirname, 'cpu', name);

/** The round with the median time. Each program times itself, so building is left out. */
function measure(command, ...words) {
  const rounds = Array.from({ length: ROUNDS }, () => {
    const { status, stdout, stderr } = spawnSync(command, words, { encoding: 'utf8' });
    assert.equal(status, 0, stderr);
    const field = (name) => Number(new RegExp(`${name} (\\S+)`).exec(stdout)?.[1]);
    return {
      seconds: field('seconds'),
      repeat: field('repeat'),
      checksum: field('checksum'),
      megabytes: field('kilobytes') / 1024,
    };
  });
  return rounds.sort((a, b) => a.seconds - b.seconds)[ROUNDS >> 1];
}

function run(title, name, ...words) {
  const result = measure(
    process.execPath,
    '--import',
    SHOW_MEMORY,
    installedPath('dist', 'syclscope.js'),
    'run',
    source(name),
    ...words,
  );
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
    const native = path.join(scratchFolder(), 'convolution');
    execFileSync('g++', ['-O2', '-DPLAIN', source('convolution.cpp'), '-o', native]);
    const plain = measure(native);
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
