// The interpreter runs a kernel's debuggable form, and the compiled tier its checked or its optimised form.
import assert from 'node:assert/strict';
import path from 'node:path';
import { expectsFinding, PROGRAMS, programsIn } from '../../support/marked-programs';
import { seeds } from '../../support/random';
import { runProgram } from '../../support/run-program';
import { scratchFolder } from '../../support/scratch-folder';
import { randomProgram } from '../webgpu/random-kernels';

async function outcome(program, settings) {
  const { stdout, report } = await runProgram(program, { settings });
  assert.equal(report.error, undefined);
  const findings = report.findings.map(({ code, line, message, workItem }) => ({ code, line, message, workItem }));
  return { stdout, exitCode: report.exitCode, findings };
}

async function compareTiers(program, { unchecked }) {
  const compiled = await outcome(program, {});
  assert.deepEqual(await outcome(program, { tier: 'interpreter' }), compiled);
  if (unchecked) assert.deepEqual(await outcome(program, { checkedLaunches: 'none' }), compiled);
  return compiled;
}

/** Spoils each kernel in a way that the run survives, so that one program makes many findings. */
function withMistakes(source, seed) {
  const mistakes = [
    (kernel) => kernel.replace('sycl::group_barrier(group);', ''),
    (kernel) => kernel.replace(' = {1, 2, 3, 4};', ';'),
    (kernel) => kernel.replace(/ v1 = in\[.*?\];/, ' v1; if (id % 2) v1 = 1;'),
    (kernel) => kernel.replace('out[id] = ', 'out[id / 2] = 7 / (id % 4) + '),
  ];
  const kernels = source.split(/(?=check\(\d)/);
  return kernels.map((kernel, index) => (index === 0 ? kernel : mistakes[(index + seed) % 4](kernel))).join('');
}

describe('the CPU tiers agree', () => {
  for (const name of programsIn(PROGRAMS).filter((each) => /^(checks|compiler|kernel)\b/.test(each))) {
    const program = path.join(PROGRAMS, name);
    it(`on ${name.replaceAll(path.sep, '/')}`, () => compareTiers(program, { unchecked: !expectsFinding(program) }));
  }

  for (const seed of seeds(1)) {
    it(`on the results of random kernels, seed ${seed}`, async () => {
      const folder = scratchFolder({ 'random.cpp': randomProgram(seed, 8) });
      const program = path.join(folder, 'random.cpp');
      const { stdout, findings } = await compareTiers(program, { unchecked: false });
      assert.equal((await outcome(program, { checkedLaunches: 'none' })).stdout, stdout);
      // Their signed arithmetic wraps, which shows that the compiled tier leaves out no check that can fail.
      assert.deepEqual(
        findings.filter(({ code }) => code !== 'integer-overflow'),
        [],
      );
      assert.match(stdout, /^(\d+\n){8}$/);
    });

    it(`on the findings in random faulty kernels, seed ${seed}`, async () => {
      const folder = scratchFolder({ 'faulty.cpp': withMistakes(randomProgram(seed, 12), seed) });
      const mistakesIn = async (settings) => {
        const { findings } = await outcome(path.join(folder, 'faulty.cpp'), settings);
        return findings.map(({ code, line }) => `${line} ${code}`).sort();
      };
      const compiled = await mistakesIn({});
      assert.deepEqual(await mistakesIn({ tier: 'interpreter' }), compiled);
      assert.ok(new Set(compiled.map((each) => each.split(' ')[1])).size >= 3, compiled.join('\n'));
    });
  }
});
