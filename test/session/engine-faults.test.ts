import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { scratchFolder } from '../support/scratch-folder';

describe('the process of a run', () => {
  it('survives a collection that would move a running WebAssembly instance', () => {
    const folder = scratchFolder({ 'main.cpp': '#include <cstdio>\nint main() { std::puts("ran"); }\n' });
    const script = path.join(__dirname, 'collect-in-a-loop.ts');
    const { signal, stdout, stderr } = spawnSync(
      process.execPath,
      ['--compact-on-every-full-gc', '--require', 'tsx/cjs', script, path.join(folder, 'main.cpp')],
      { encoding: 'utf8' },
    );
    assert.deepEqual({ signal, stdout }, { signal: null, stdout: 'ran\nsurvived\n' }, stderr);
  });
});
