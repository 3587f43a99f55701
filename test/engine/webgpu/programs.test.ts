import assert from 'node:assert/strict';
import path from 'node:path';
import { readText } from '../../../runtime/platform/source-text';
import { nodePlatform as platform } from '../../../runtime/platform/node/node-platform';
import { checkProgram, expectsFinding, PROGRAMS, programsIn } from '../../support/marked-programs';
import { seeds } from '../../support/random';
import { runProgram } from '../../support/run-program';
import { scratchFolder } from '../../support/scratch-folder';
import { randomProgram } from './random-kernels';
import { dawnAsGpu, needsAdapter } from './transports';

/** Barriers are written differently for a software adapter, so these run both ways. */
const WITH_BARRIERS = ['reverse_local.cpp', 'sum_three_ways.cpp', 'beyond_the_limits.cpp'];

describe('on WebGPU', () => {
  needsAdapter();

  for (const name of programsIn(PROGRAMS)) {
    const program = path.join(PROGRAMS, name);
    if (expectsFinding(program) || readText(platform, program).includes('// webgpu: no kernel runs')) continue;
    it(name.replaceAll(path.sep, '/'), async () => {
      const { stdout } = await checkProgram(program, 'webgpu');
      if (!WITH_BARRIERS.includes(path.basename(name))) return;
      const asOnGpu = await runProgram(program, { settings: { device: 'webgpu' }, gpu: dawnAsGpu });
      assert.equal(asOnGpu.stdout, stdout);
      assert.deepEqual(asOnGpu.notes, []);
    });
  }

  for (const seed of seeds(1)) {
    it(`random kernels of seed ${seed} compute what the interpreter does`, async () => {
      const count = 8;
      const program = path.join(scratchFolder({ 'random.cpp': randomProgram(seed, count) }), 'random.cpp');
      const cpu = await runProgram(program, {
        settings: { tier: 'interpreter', checkedLaunches: 'none', disabledChecks: ['integer-overflow'] },
      });
      const gpu = await runProgram(program, { settings: { device: 'webgpu' } });
      assert.deepEqual([...cpu.report.findings, ...gpu.report.findings], []);
      assert.deepEqual(
        gpu.report.kernels.map(({ device, fallback }) => fallback ?? device),
        Array(count).fill('webgpu'),
      );
      assert.equal(gpu.stdout, cpu.stdout);
    });
  }
});
