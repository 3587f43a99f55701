// Run after `npm run build`, with `npx mocha test/benchmarks/everyday.bench.ts`. It needs g++.
import assert from 'node:assert/strict';
import path from 'node:path';
import { buildPlain, medianOf, timeCommand, timeProgram } from './timed-programs';

const ROUNDS = 3;
const SOURCE = path.join(__dirname, 'everyday', 'jobs.cpp');
const JOBS = ['bitonic_sort', 'dot_product', 'group_scan', 'histogram', 'n_body', 'option_prices'];
/** Sums of floats depend on their order, and on the maths library. */
const TOLERANCE = 1e-4;

const describeRatios = ([checked, unchecked]: number[]): string =>
  `${checked.toFixed(1)} times as long checked, ${unchecked.toFixed(1)} unchecked`;

describe('everyday kernels beside plain loops under g++ -O2', function () {
  this.timeout(600_000);
  const rows: number[][] = [];
  let executable: string;
  before(() => (executable = buildPlain(SOURCE)));

  for (const job of JOBS) {
    it(job, () => {
      const plain = medianOf(ROUNDS, () => timeCommand(executable, job));
      const ratios = ['all', 'none'].map((checks) => {
        const { seconds, checksum } = medianOf(ROUNDS, () => timeProgram(SOURCE, '--checks', checks, '--', job));
        assert.ok(Math.abs(checksum / plain.checksum - 1) < TOLERANCE, `${checksum} is not ${plain.checksum}`);
        return seconds / plain.seconds;
      });
      rows.push(ratios);
      console.log(`      plain ${plain.seconds.toFixed(3)} s; ${describeRatios(ratios)}`);
    });
  }

  after(() => {
    const means = [0, 1].map((column) => rows.reduce((mean, row) => mean * row[column] ** (1 / rows.length), 1));
    if (rows.length > 0) console.log(`      geometric mean: ${describeRatios(means)}`);
  });
});
