import assert from 'node:assert/strict';
import type { Finding } from '../../../runtime/findings/finding';
import { formatFinding } from '../../../runtime/findings/finding-text';
import type { RunSettings } from '../../../runtime/run/run';
import { runProgram } from '../../support/run-program';

export interface Scenario {
  name: string;
  /** Its lines. */
  from: number;
  to: number;
  /** Its only finding, a line that this names, and parts of its text. */
  code?: string;
  line?: number;
  says: string[];
}

const textOf = (findings: readonly Finding[]) => findings.map((f) => formatFinding(f)).join('');

/** Runs as many scenarios as it can in each process, and starts another after one that stops the program. */
async function findingsOf(program: string, scenarios: Scenario[], settings?: Partial<RunSettings>): Promise<Finding[]> {
  const findings: Finding[] = [];
  // Only a program that ends by itself can leak or leave work behind, so those go last.
  const isLate = ({ code }: Scenario) => Number(code === 'leak' || code === 'missing-wait');
  let names = [...scenarios].sort((a, b) => isLate(a) - isLate(b)).map(({ name }) => name);
  while (names.length > 0) {
    const { report, stdout } = await runProgram(program, { settings, args: ['faulty', ...names] });
    assert.equal(report.error, undefined);
    findings.push(...report.findings);
    const started = [...stdout.matchAll(/^scenario (\w+)$/gm)].map((match) => match[1]);
    assert.ok(started.length > 0, textOf(report.findings));
    names = names.filter((name) => !started.includes(name));
  }
  return findings;
}

/** Adds a test for each mistake, and one for all the look-alikes. */
export function describeScenarios(
  programOf: () => string,
  scenarios: Scenario[],
  settings?: Partial<RunSettings>,
): void {
  const faulty = scenarios.filter(({ code }) => code);
  let findings: Finding[];
  before(async () => (findings = await findingsOf(programOf(), faulty, settings)));

  for (const { name, from, to, code, line, says } of faulty) {
    it(`${name.replaceAll('_', ' ')}: ${code}`, () => {
      const own = findings.filter((finding) => finding.line >= from && finding.line <= to);
      const text = textOf(own);
      assert.deepEqual(
        own.map((finding) => finding.code),
        [code],
        text || 'no finding',
      );
      const lines = [own[0], ...own[0].related].map((place) => place.line);
      assert.ok(line === undefined || lines.includes(line), `line ${line} is not named:\n${text}`);
      for (const part of says) assert.ok(text.includes(part), `"${part}" is not in:\n${text}`);
    });
  }

  it('is silent for every look-alike', async () => {
    const { report, stdout } = await runProgram(programOf(), {
      settings,
      args: ['mended', ...scenarios.map(({ name }) => name)],
    });
    assert.equal(textOf(report.findings), '');
    assert.equal(report.exitCode, 0);
    assert.equal(stdout.match(/^scenario /gm)?.length, scenarios.length);
  });
}
