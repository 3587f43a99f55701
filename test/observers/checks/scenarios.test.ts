// Runs the programs in scenarios/, whose scenario.hpp describes the markers.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { RunSettings } from '../../../runtime/run/run';
import { programsIn } from '../../support/marked-programs';
import { runProgram } from '../../support/run-program';
import { describeScenarios, type Scenario } from './scenario-suite';

const FOLDER = path.join(__dirname, 'scenarios');
/** Their checks take another way where variables are kept in memory. */
const ON_BOTH_TIERS = ['arithmetic.cpp', 'control.cpp', 'non-finite.cpp'];

/** A scenario's lines start after the one before it, so they include the functions that it calls. */
function scenariosIn(program: string): Scenario[] {
  const scenarios: Scenario[] = [];
  let next: Scenario = { name: '', from: 1, to: 0, says: [] };
  readFileSync(program, 'utf8')
    .split('\n')
    .forEach((text, index) => {
      next.name ||= /^SCENARIO\((\w+)\)/.exec(text)?.[1] ?? '';
      if (text.startsWith('// says: ')) next.says.push(text.slice('// says: '.length));
      const code = /\/\/ finding: (\S+)/.exec(text)?.[1];
      if (code) Object.assign(next, { code, line: index + 1 });
      if (text !== '}' || !next.name) return;
      scenarios.push({ ...next, to: index + 1 });
      next = { name: '', from: index + 2, to: 0, says: [] };
    });
  assert.ok(scenarios.length > 0);
  return scenarios;
}

for (const name of programsIn(FOLDER)) {
  const program = path.join(FOLDER, name);
  const enabledChecks = name === 'non-finite.cpp' ? (['non-finite'] as const) : [];
  describe(`the scenarios of ${name}`, () => describeScenarios(() => program, scenariosIn(program), { enabledChecks }));
  if (!ON_BOTH_TIERS.includes(name)) continue;
  describe(`the scenarios of ${name} on the interpreter`, () =>
    describeScenarios(() => program, scenariosIn(program), { enabledChecks, tier: 'interpreter' }));
}

describe('checks that are switched off', () => {
  async function codesOf(settings: Partial<RunSettings>, ...names: string[]): Promise<string[]> {
    const { report } = await runProgram(path.join(FOLDER, 'commands.cpp'), { settings, args: ['faulty', ...names] });
    return report.findings.map(({ code }) => code);
  }

  it('go by code, but a fault that stops the program is still reported', async () => {
    const disabledChecks = ['missing-dependency', 'use-after-free', 'out-of-bounds'] as const;
    const names = ['diamond', 'copy_from_freed_memory', 'waits_for_the_wrong_event', 'allocated_in_bytes'];
    assert.deepEqual(await codesOf({ disabledChecks }, ...names), ['missing-wait', 'out-of-bounds']);
  });

  it('leave copies checked when kernels are not', async () => {
    assert.deepEqual(await codesOf({ checkedLaunches: 'none' }, 'diamond', 'library_reads_the_copy'), ['missing-wait']);
  });
});
