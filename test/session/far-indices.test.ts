import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { runProgram } from '../support/run-program';

const program = path.join(__dirname, 'programs', 'far_indices.cpp');
const lines = readFileSync(program, 'utf8').split('\n');

const ON_HOST = {
  'host-pointer': /writes 4 bytes at 0x4\w{8},/,
  'host-constant': /at 0x1\w{8},/,
  'host-array': /local\[4294967297\]/,
  'host-vector': /at 0x4\w{8},/,
  'host-stored': /at 0x1\w{8},/,
  'host-size': /4 GiB or more/,
  'host-accessor': /index 4294967296 /,
  command: /4294967300 bytes/,
};
const IN_KERNELS = {
  pointer: /data\[4294967297\]/,
  negative: /data\[-4294967296\]/,
  steps: /data\[1073741824\]/,
  stored: /writes/,
  captured: /writes/,
  array: /own\[4294967296\]/,
  size: /data\[0\]/,
  accessor: /all\[4294967296\]/,
};

describe('an index beyond 32 bits', () => {
  for (const [way, message] of Object.entries({ ...ON_HOST, ...IN_KERNELS })) {
    for (const tier of way in IN_KERNELS ? (['auto', 'interpreter'] as const) : (['auto'] as const)) {
      it(`is out of bounds: ${way}, on the tier ${tier}`, async () => {
        const { report } = await runProgram(program, { args: [way], settings: { tier } });
        const [first] = report.findings;
        const line = lines.findIndex((text) => text.includes(`"${way}"`)) + 1;
        assert.deepEqual([first?.code, first?.line], ['out-of-bounds', line], first?.message);
        assert.match(first.message, message);
      });
    }
  }
});
