import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { FINDING_CODES } from '../../runtime/findings/finding';
import { installedPath } from '../../runtime/installation';
import { packedFiles } from '../../scripts/npm.mjs';

const read = (file: string) => readFileSync(installedPath(file), 'utf8');

describe('the manifest', () => {
  const manifest = JSON.parse(read('package.json'));
  const { contributes } = manifest;

  it('offers to switch off exactly the checks that are optional', () => {
    const optional = Object.entries(FINDING_CODES).flatMap(([code, { optional }]) => (optional ? [code] : []));
    const launch = contributes.debuggers[0].configurationAttributes.launch.properties;
    assert.deepEqual(contributes.configuration.properties['syclscope.disabledChecks'].items.enum, optional);
    assert.deepEqual(launch.disabledChecks.items.enum, optional);
  });

  it('keeps the extension out of an untrusted workspace', () => {
    assert.equal(manifest.capabilities.untrustedWorkspaces.supported, false);
  });

  it('packs each file that it names, and no source or test', () => {
    const packed: string[] = packedFiles();
    const named = [
      ...JSON.stringify([manifest.main, manifest.bin, manifest.icon, contributes]).matchAll(
        /"(?:\.\/)?([\w-]+\/[\w./-]+\.\w+)"/g,
      ),
    ];
    assert.ok(named.length > 3);
    for (const [, file] of named) assert.ok(packed.includes(file), file);
    assert.deepEqual(
      packed.filter((file) => /\.(ts|map)$|^test\//.test(file)),
      [],
    );
  });

  it('starts from a bundle without the toolchain, the debugger or any library', () => {
    const { sources } = JSON.parse(read(`${manifest.main}.map`));
    const heavy = /node_modules|debug-adapter\/|runtime\/(session|debug|llvm|kernel|webgpu)\/|library-files/;
    assert.ok(sources.includes('../extension/extension.entry.ts'));
    assert.deepEqual(
      sources.filter((file: string) => heavy.test(file)),
      [],
    );
  });

  it('has a lock file that works with any registry', () => {
    assert.doesNotMatch(read('package-lock.json'), /"resolved"/);
  });
});
