import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { OPTION_ROWS } from '../../runtime/session/options';
import { installedPath } from '../../runtime/platform/node/installation';
import { packedFiles } from '../../scripts/npm.mjs';

const read = (file: string) => readFileSync(installedPath(file), 'utf8');

describe('the manifest', () => {
  const manifest = JSON.parse(read('package.json'));
  const { contributes } = manifest;

  it('offers each option of the table where the table says, with its type and choices', () => {
    const TYPES = { boolean: 'boolean', list: 'array', macros: 'array', table: 'object' };
    const { program, ...launch } = contributes.debuggers[0].configurationAttributes.launch.properties;
    const settings = contributes.configuration.properties;
    const named = (...places) => OPTION_ROWS.filter(([, { editor }]) => places.includes(editor)).map(([name]) => name);
    assert.equal(program.type, 'string');
    assert.deepEqual(Object.keys(launch).sort(), named('launch', 'setting').sort());
    assert.deepEqual(
      Object.keys(settings)
        .map((key) => key.replace('syclscope.', ''))
        .sort(),
      [...named('setting'), 'checkOnSave', 'openPictures', 'webgpuTransport'].sort(),
    );
    for (const [name, { type, choices }] of OPTION_ROWS) {
      for (const schema of [launch[name], settings[`syclscope.${name}`]].filter(Boolean)) {
        assert.equal([schema.type].flat()[0], TYPES[type] ?? 'string', name);
        assert.deepEqual(
          (schema.items ?? schema).enum?.filter((each) => each !== 'auto'),
          choices,
          name,
        );
      }
    }
  });

  it('has each option in the manual', () => {
    for (const [name, { flag, editor }] of OPTION_ROWS) {
      if (flag) assert.ok(read('docs/command-line.md').includes(/-[\w-]+/.exec(flag[0])![0]), name);
      if (editor) assert.ok(read('docs/debugging.md').includes(`\`${name}\``), name);
    }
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
    const heavy =
      /node_modules|debug-adapter\/|runtime\/(session\/(?!options)|debug\/|engine\/|compiler\/(llvm|kernel|wgsl)\/)|library-files/;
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
