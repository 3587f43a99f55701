import assert from 'node:assert/strict';
import { ESLint } from 'eslint';
import { installedPath } from '../runtime/platform/node/installation';

describe('the linter', () => {
  const eslint = new ESLint({ cwd: installedPath() });
  const CASES = [
    ['an import against the order', 'runtime/base/bytes.ts', "import '../findings/finding';", 'layers/order'],
    [
      'a type from a later layer',
      'runtime/run/run.ts',
      "export type { Outcome } from '../session/execute';",
      'layers/order',
    ],
    ['a circle of files', 'runtime/session/plan.ts', "import './start-run';", 'layers/no-circle'],
    [
      'a circle of folders',
      'extension/problems/missing-header.ts',
      "import '../running/run-file';",
      'layers/no-circle',
    ],
    ['Node in the runtime', 'runtime/session/plan.ts', "import 'node:fs';", 'no-restricted-imports'],
    ['Node by its old name', 'debug-adapter/client.ts', "import 'path';", 'no-restricted-imports'],
    ['a way round the seam', 'runtime/run/run.ts', "import '../platform/node/node-files';", 'no-restricted-imports'],
    ["Node's Buffer", 'runtime/base/bytes.ts', 'Buffer.alloc(1);', 'no-restricted-globals'],
  ];
  const rulesBroken = async (file: string, text: string) =>
    (await eslint.lintText(text, { filePath: installedPath(file) }))[0].messages.map(({ ruleId }) => ruleId);

  for (const [name, file, text, rule] of CASES) {
    it(`rejects ${name}`, async () => assert.ok((await rulesBroken(file, text)).includes(rule)));
  }

  it('accepts an earlier layer, and Node in its own folder', async () => {
    assert.deepEqual(await rulesBroken('runtime/session/plan.ts', "import '../base/bytes';"), []);
    assert.deepEqual(await rulesBroken('runtime/platform/node/node-files.ts', "import 'node:fs';"), []);
  });
});
