// Runs the examples of docs/findings.md.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { FINDING_CODES, type FindingCode } from '../../../runtime/findings/finding';
import { installedPath } from '../../../runtime/platform/node/installation';
import type { RunSettings } from '../../../runtime/run/run';
import { runProgram } from '../../support/run-program';
import { scratchFolder } from '../../support/scratch-folder';
import { describeScenarios, type Scenario } from './scenario-suite';

/** A program with one of these does not run, so it cannot share a build. */
const REFUSED = ['kernel-restriction', 'compile-error', 'unsupported'];
/** Whether its example gives this depends on the GPU. `test/engine/webgpu/device.test.ts` tests the finding. */
const GPU_ONLY = 'device-mismatch';
const SETTINGS: Record<string, Partial<RunSettings>> = {
  'non-finite': { enabledChecks: ['non-finite'] },
  'not-portable': { like: 'intel-igpu' },
};
const PRELUDE = '#include "scenario.hpp"\nusing namespace sycl;\n';

const sections = readFileSync(installedPath('docs', 'findings.md'), 'utf8')
  .split(/^## /m)
  .slice(1)
  .map((section) => ({
    code: section.split('\n')[0] as FindingCode,
    blocks: [...section.matchAll(/^```cpp\n(.*?)^```/gms)].map((match) => match[1]),
  }));

/** A section has a faulty and a mended example for each kind of mistake. */
const examples = sections.flatMap(({ code, blocks }) =>
  Array.from({ length: Math.max(1, blocks.length / 2) }, (_, index) => ({
    code,
    name: `${code.replaceAll('-', '_')}_${index + 1}`,
    faulty: blocks[2 * index],
    mended: blocks[2 * index + 1],
  })),
);

function programOf(text: string): string {
  const header = readFileSync(path.join(__dirname, 'scenarios', 'scenario.hpp'));
  return path.join(scratchFolder({ 'manual.cpp': text, 'scenario.hpp': header }), 'manual.cpp');
}

describe('the manual of findings', () => {
  it('has a section for each code, where its link leads', () => {
    assert.deepEqual(sections.map(({ code }) => code).sort(), Object.keys(FINDING_CODES).sort());
  });

  let text = PRELUDE;
  const scenarios: Scenario[] = [];
  for (const { code, name, faulty, mended } of examples.filter(({ code }) => code !== GPU_ONLY)) {
    const [from, refused] = [text.split('\n').length, REFUSED.includes(code)];
    text += `SCENARIO(example_of_${name}) {\nif (faulty) {\n${refused ? '' : faulty}} else {\n${mended}}\n}\n`;
    scenarios.push({
      name: `example_of_${name}`,
      from,
      to: text.split('\n').length - 1,
      code: refused ? undefined : code,
      says: [],
    });
    if (!refused) continue;
    it(`example of ${name}`, async () => {
      const { report } = await runProgram(programOf(`${PRELUDE}SCENARIO(example) {\n${faulty}}\n`));
      assert.deepEqual(
        report.findings.map((finding) => finding.code),
        [code],
      );
    });
  }

  let program: string | undefined;
  const built = () => (program ??= programOf(text));
  const isSpecial = ({ code }: Scenario) => code !== undefined && code in SETTINGS;
  describeScenarios(
    built,
    scenarios.filter((each) => !isSpecial(each)),
  );
  for (const scenario of scenarios.filter(isSpecial))
    describe(`with what ${scenario.code} needs`, () => describeScenarios(built, [scenario], SETTINGS[scenario.code!]));
});
