// Random integer expressions, conversions and struct layouts must give what g++ gives, wherever we run them.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import path from 'node:path';
import type { RunRequest } from '../../runtime/session/request';
import { requireAdapter } from '../engine/webgpu/transports';
import { skipWithout } from '../support/machine';
import { seeds } from '../support/random';
import { runProgram } from '../support/run-program';
import { scratchFolder } from '../support/scratch-folder';
import { randomProgram } from './random-program';

const WAYS: Readonly<Record<string, RunRequest['settings']>> = {
  'the compiled tier': {},
  'the compiled tier without checks': { checkedLaunches: 'none' },
  'the interpreter': { tier: 'interpreter' },
  'the interpreter without checks': { tier: 'interpreter', checkedLaunches: 'none' },
  WebGPU: { device: 'webgpu' },
};

function linesFrom(where: 'host' | 'kernel', stdout: string): string[] {
  return stdout.split('\n').flatMap((line) => (line.startsWith(where) ? line.slice(where.length + 1) : []));
}

for (const seed of seeds(1)) {
  describe(`a random program of seed ${seed} prints what it does natively`, () => {
    let program: string;
    let expected: string[];

    before(function () {
      const { stdout } = spawnSync('g++', ['-dumpmachine'], { encoding: 'utf8' });
      if (!/^x86_64.*linux/.test(stdout ?? '')) skipWithout(this, 'g++ for x86-64 Linux');
      const folder = scratchFolder({ 'random.cpp': randomProgram(seed) });
      const native = path.join(folder, 'native');
      program = path.join(folder, 'random.cpp');
      // The sanitizer traps if the generator has let undefined behaviour in.
      const sanitizer = ['-fsanitize=undefined', '-fsanitize-undefined-trap-on-error'];
      execFileSync('g++', [
        '-std=c++17',
        '-w',
        '-Wno-psabi',
        '-DNATIVE',
        ...sanitizer,
        '-I',
        __dirname,
        program,
        '-o',
        native,
      ]);
      expected = linesFrom('host', execFileSync(native, { encoding: 'utf8' }));
    });

    for (const [way, settings] of Object.entries(WAYS)) {
      it(`on the host and ${way}`, async function () {
        const device = settings?.device ?? 'cpu';
        if (device === 'webgpu') await requireAdapter(this);
        const { stdout, report } = await runProgram(program, { settings, includePaths: [__dirname] });
        assert.equal(report.error, undefined);
        assert.deepEqual(report.findings, []);
        assert.deepEqual(linesFrom('host', stdout), expected);
        assert.deepEqual(linesFrom('kernel', stdout), expected);
        assert.deepEqual(new Set(report.kernels.map((kernel) => kernel.fallback ?? kernel.device)), new Set([device]));
      });
    }
  });
}
