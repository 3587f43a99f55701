// The checkers judge by happens-before, so another order must neither hide a mistake nor invent one.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { ScheduleName } from '../../../runtime/run/schedules';
import { runProgram } from '../../support/run-program';

for (const name of ['races.cpp', 'commands.cpp']) {
  describe(`the scenarios of ${name}, in other orders`, function () {
    this.timeout(300_000);
    const program = path.join(__dirname, 'scenarios', name);
    const lines = readFileSync(program, 'utf8').split('\n');
    const scenarioOf = (text: string) => /^SCENARIO\((\w+)\)/.exec(text)?.[1];
    const all = lines.flatMap((text) => scenarioOf(text) ?? []);
    const scenarioAt = (line: number) => lines.slice(0, line).map(scenarioOf).findLast(Boolean)!;
    const marked = lines.flatMap((text, index) => {
      const code = /\/\/ finding: (data-race|missing-dependency)/.exec(text)?.[1];
      return code ? [{ code, scenario: scenarioAt(index + 1) }] : [];
    });

    async function found(schedule: ScheduleName, args: string[]): Promise<string[]> {
      const { report } = await runProgram(program, { args, settings: { schedule } });
      assert.ok(report.coverage?.complete, JSON.stringify(report.findings.at(-1)));
      return report.findings.map(({ code, line }) => `${scenarioAt(line)} ${code}`).sort();
    }

    for (const schedule of ['reverse', 'interleave'] as const) {
      it(`have the same races under ${schedule}`, async () => {
        const findings = await found(schedule, ['faulty', ...marked.map(({ scenario }) => scenario)]);
        assert.deepEqual(findings, marked.map(({ scenario, code }) => `${scenario} ${code}`).sort());
      });

      it(`are silent under ${schedule} once mended`, async () =>
        assert.deepEqual(await found(schedule, ['mended', ...all]), []));
    }
  });
}
