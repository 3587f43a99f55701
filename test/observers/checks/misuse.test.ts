// What the markers of scenarios/misuse.cpp cannot say.
import assert from 'node:assert/strict';
import path from 'node:path';
import type { RunSettings } from '../../../runtime/run/run';
import { runProgram } from '../../support/run-program';

const PROGRAM = path.join(__dirname, 'scenarios', 'misuse.cpp');

async function run(names: string[], settings: Partial<RunSettings> = {}) {
  const { report, stdout } = await runProgram(PROGRAM, { settings, args: ['faulty', ...names] });
  return { stdout, exitCode: report.exitCode, codes: report.findings.map(({ code }) => code) };
}

describe('misuse of the API', () => {
  it('that is legal is only a warning, and work that is left at the end still runs', async () => {
    const names = [
      'memset_to_one',
      'average_of_two',
      'fill_of_a_buffer_from_iterators',
      'reference_outlives_host_accessor',
    ];
    const { stdout, exitCode, codes } = await run([...names, 'nothing_waits_for_the_last_command']);
    assert.equal(codes.length, names.length + 1);
    assert.equal(exitCode, 0);
    assert.match(stdout, /done\n$/);
  });

  const inKernels = [
    'foreign_pointer_kept_in_memory',
    'reduction_buffer_has_an_accessor_too',
    'starting_value_as_identity',
  ];

  it('is found by the interpreter too', async () => {
    const { codes } = await run(inKernels, { tier: 'interpreter' });
    assert.deepEqual(codes, ['wrong-context', 'data-race', 'wrong-identity']);
  });

  it('is not reported where its check is switched off', async () => {
    const disabledChecks = ['wrong-context', 'data-race', 'wrong-identity', 'invalid-argument'] as const;
    const { codes } = await run([...inKernels, 'memset_to_one', 'average_of_two'], { disabledChecks });
    assert.deepEqual(codes, []);
  });
});
