// Run after `npm run build`, with `npx mocha test/benchmarks/oclgrind.bench.ts`. It needs Debian's package `oclgrind`.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { scratchFolder } from '../support/scratch-folder';
import { medianOf, timeProgram } from './timed-programs';

const ROUNDS = 3;
const FOLDER = path.join(__dirname, 'oclgrind');

/** How Oclgrind launches a kernel of `kernels.cl`. `kernels.cpp` has the same sizes. */
interface Simulation {
  readonly global: readonly number[];
  readonly local: readonly number[];
  /** The length of each argument, in elements of four bytes. */
  readonly arrays: readonly number[];
}

const KERNELS: Readonly<Record<string, Simulation>> = {
  vector_add: { global: [2 ** 20], local: [256], arrays: [2 ** 20, 2 ** 20, 2 ** 20] },
  tiled_matmul: { global: [128, 128], local: [16, 16], arrays: [128 ** 2, 128 ** 2, 128 ** 2] },
  convolution: { global: [256, 256], local: [16, 16], arrays: [260 ** 2, 5 ** 2, 256 ** 2] },
  tree_reduction: { global: [2 ** 17], local: [256], arrays: [2 ** 17, 1] },
};

/** The time of the whole process. */
function oclgrindSeconds(kernel: string, { global, local, arrays }: Simulation): number {
  const ranges = [global, local].map(([x, y = 1]) => `${x} ${y} 1`);
  const lines = ['kernels.cl', kernel, ...ranges, ...arrays.map((length) => `<size=${4 * length} fill=1>`)];
  const file = path.join(scratchFolder({ 'launch.sim': `${lines.join('\n')}\n` }), 'launch.sim');
  return medianOf(ROUNDS, () => {
    const started = performance.now();
    const { error, status, stderr } = spawnSync('oclgrind-kernel', ['--data-races', '--uninitialized', file], {
      cwd: FOLDER,
      encoding: 'utf8',
    });
    assert.ifError(error);
    // Oclgrind's findings leave its status at 0.
    assert.deepEqual({ status, stderr }, { status: 0, stderr: '' });
    return { seconds: (performance.now() - started) / 1e3 };
  }).seconds;
}

describe('checked kernels beside Oclgrind', function () {
  this.timeout(600_000);
  let startUp: number;
  before(() => (startUp = oclgrindSeconds('nothing', { global: [1], local: [1], arrays: [1] })));

  for (const [kernel, simulation] of Object.entries(KERNELS)) {
    it(kernel, () => {
      const ours = medianOf(ROUNDS, () => timeProgram(path.join(FOLDER, 'kernels.cpp'), '--', kernel)).seconds;
      const theirs = oclgrindSeconds(kernel, simulation) - startUp;
      console.log(`      ${ours.toFixed(3)} s against ${theirs.toFixed(1)} s; ratio ${(theirs / ours).toFixed(0)}`);
    });
  }
});
