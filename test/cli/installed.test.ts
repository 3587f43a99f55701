import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { installedPath } from '../../runtime/platform/node/installation';
import { packedFiles } from '../../scripts/npm.mjs';
import { scratchFolder } from '../support/scratch-folder';

describe('the npm package', () => {
  it('runs a sample outside the checkout with an empty cache, and has nothing left to precompile', () => {
    const home = path.join(scratchFolder(), "Zoë's packages");
    const files: string[] = packedFiles();
    for (const file of files) cpSync(installedPath(file), path.join(home, file));
    symlinkSync(installedPath('node_modules'), path.join(home, 'node_modules'), 'junction');
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      ['dist/syclscope.js', 'run', 'samples/reverse-array.cpp'],
      { cwd: home, env: { ...process.env, SYCLSCOPE_CACHE: scratchFolder() }, encoding: 'utf8' },
    );
    assert.deepEqual([status, stderr], [0, '']);
    assert.match(stdout, /^reversed: 63 62/);
    assert.deepEqual(
      files.filter((file) => /\.(ts|map|mjs)$|^test\//.test(file)),
      [],
    );
  });
});
