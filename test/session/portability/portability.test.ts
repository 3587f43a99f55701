import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { Readable } from 'node:stream';
import { runProgram } from '../../support/run-program';
import { scratchFolder } from '../../support/scratch-folder';

const PROGRAM = path.join(__dirname, 'assumptions.cpp');

const scenarios: { name: string; line?: number; model?: string; schedule?: string; pattern?: RegExp }[] = [];
for (const [index, text] of readFileSync(PROGRAM, 'utf8').split('\n').entries()) {
  const name = /^SCENARIO\((\w+)\)/.exec(text)?.[1];
  if (name) scenarios.push({ name });
  const [, model, schedule, pattern] = /\S \/\/ fails on (\S+) (\S+): (.*)/.exec(text) ?? [];
  if (model) Object.assign(scenarios.at(-1)!, { line: index + 1, model, schedule, pattern: new RegExp(pattern) });
}

async function survey(args: string[], settings = {}) {
  const cwd = scratchFolder({ 'log.txt': 'old\n' });
  const stdin = Readable.from(['4', '2\n']);
  const result = await runProgram(PROGRAM, { args, cwd, stdin, settings: { portability: true, ...settings } });
  return { ...result, cwd };
}

describe('portability', function () {
  this.timeout(300_000);

  for (const { name, line, model, schedule, pattern } of scenarios.filter(({ line }) => line)) {
    it(`finds what ${name} assumes`, async () => {
      const { report } = await survey(['faulty', name], { like: model });
      const [finding] = report.findings;
      assert.equal(report.exitCode, 1, report.error);
      assert.match(finding.message, /assumes/);
      assert.match(finding.message, pattern!);
      assert.deepEqual([finding.line, finding.model, finding.schedule ?? 'default'], [line, model, schedule]);
    });
  }

  // One that ends the program, or may print what it likes, would hide the others.
  const apart = ['declines', 'prints_what_differs', 'falls_back_on_the_cpu'];
  const together = scenarios.map(({ name }) => name).filter((name) => !apart.includes(name));
  for (const names of [together, ...apart.map((name) => [name])]) {
    it(`passes ${names.length > 1 ? 'the portable twins' : names[0]}, and leaves no trace`, async () => {
      const { report, stdout, cwd } = await survey(['mended', ...names]);
      assert.deepEqual([report.findings, report.exitCode, stdout], [[], 0, '']);
      assert.deepEqual(
        report.portability!.map(({ model, verdict }) => `${model} ${verdict}`),
        ['default', 'intel-igpu', 'nvidia', 'amd', 'cpu', 'minimal'].map((model) => `${model} works`),
      );
      assert.deepEqual(readdirSync(cwd), ['log.txt']);
      assert.equal(readFileSync(path.join(cwd, 'log.txt'), 'utf8'), 'old\n');
    });
  }

  it('reports an assumption once, for the first model that it fails on', async () => {
    const { report } = await survey(['faulty', 'square_groups']);
    const failing = report.portability!.filter(({ verdict }) => verdict === 'fails').map(({ model }) => model);
    assert.deepEqual(failing, ['intel-igpu', 'minimal']);
    assert.deepEqual(
      report.findings.map(({ model }) => model),
      ['intel-igpu'],
    );
  });

  it('lets a device that runs each work-item by itself take a spin lock', async () => {
    const { report } = await survey(['faulty', 'spin_lock'], { like: 'nvidia' });
    assert.deepEqual([report.exitCode, report.portability![0].schedules.length], [0, 5]);
  });

  it('tries the least device only when asked', async () => {
    const { report } = await survey(['mended', 'halves'], { like: 'bare' });
    assert.match(report.findings[0].message, /usm_shared_allocations/);
  });
});
