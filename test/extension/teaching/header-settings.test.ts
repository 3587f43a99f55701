import assert from 'node:assert/strict';
import { parse } from 'jsonc-parser';
import { withClangdHeaders, withCppToolsHeaders } from '../../../extension/headers/header-settings';

const sycl = 'C:\\Users\\Zoë "Z"\\include';
const build = { sycl, libraries: [], includePaths: [], defines: [], standard: 'c++17' } as const;
const course = { ...build, includePaths: ['/course'], defines: ['N=4'] };

describe('the settings for clangd', () => {
  const mine = 'CompileFlags:\r\n  Add: [-DMINE]\r\n';

  it("keep the user's text, in a YAML document of its own", () => {
    const text = withClangdHeaders(mine, build);
    assert.ok(text.endsWith(`\r\n---\r\n${mine}`));
    assert.ok(text.includes(`- ${JSON.stringify(`-isystem${sycl}`)}\r\n`));
  });

  it('replace their own lines when written again', () => {
    const old = withClangdHeaders(mine, { ...course, sycl: '/old', libraries: ['/libc++'] });
    assert.match(old, /--target=wasm64[^]*-I\/course[^]*-DN=4/);
    assert.equal(withClangdHeaders(old, build), withClangdHeaders(mine, build));
  });
});

describe('the settings for Microsoft C/C++', () => {
  const includePaths = (text: string) => parse(text).configurations.map(({ includePath }) => includePath);

  it('start from the defaults in a new file', () => {
    const includePath = ['${default}', '${workspaceFolder}/**', sycl, '/course'];
    assert.deepEqual(parse(withCppToolsHeaders('', course)), {
      version: 4,
      configurations: [{ name: 'SYCL', includePath, defines: ['${default}', 'N=4'], cppStandard: 'c++17' }],
    });
  });

  it('raise a standard that is too old for SYCL, and keep any other', () => {
    const configurations = ['gnu++14', 'c++23', '${default}'].map((cppStandard) => ({ cppStandard }));
    const changed = parse(withCppToolsHeaders(JSON.stringify({ configurations }), build)).configurations;
    assert.deepEqual(
      changed.map(({ cppStandard }) => cppStandard),
      ['c++17', 'c++23', '${default}'],
    );
  });

  it('add to each configuration once, and keep comments', () => {
    const mine = '{\n\t// Mine.\n\t"configurations": [\n\t\t{ "includePath": ["lib",] },\n\t\t{ "name": "b" }\n\t]\n}';
    const text = withCppToolsHeaders(mine, build);
    assert.deepEqual(includePaths(text), [
      ['lib', sycl],
      ['${default}', sycl],
    ]);
    assert.match(text, /\t\/\/ Mine\./);
    assert.equal(withCppToolsHeaders(text, build), text);
  });

  it('refuse a file that they cannot understand', () => {
    for (const text of ['{ "configurations": [', '[]', 'null', '{ "configurations": [{ "includePath": "x" }] }']) {
      assert.throws(() => withCppToolsHeaders(text, build), /nothing was changed/, text);
    }
  });
});
