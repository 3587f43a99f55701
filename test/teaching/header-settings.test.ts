import assert from 'node:assert/strict';
import { parse } from 'jsonc-parser';
import { withClangdHeaders, withCppToolsHeaders } from '../../extension/teaching/language/header-settings';

const folders = { sycl: 'C:\\Users\\Zoë "Z"\\include', standard: [] };

describe('the settings for clangd', () => {
  const mine = 'CompileFlags:\r\n  Add: [-DMINE]\r\n';

  it("keep the user's text, in a YAML document of its own", () => {
    const text = withClangdHeaders(mine, folders, 'c++17');
    assert.ok(text.endsWith(`\r\n---\r\n${mine}`));
    assert.ok(text.includes(`- ${JSON.stringify(`-isystem${folders.sycl}`)}\r\n`));
  });

  it('replace their own lines when written again', () => {
    const old = withClangdHeaders(mine, { sycl: '/old', standard: ['/libc++'] }, 'c++20');
    assert.match(old, /--target=wasm32/);
    assert.equal(withClangdHeaders(old, folders, 'c++17'), withClangdHeaders(mine, folders, 'c++17'));
  });
});

describe('the settings for Microsoft C/C++', () => {
  const includePaths = (text: string) => parse(text).configurations.map(({ includePath }) => includePath);

  it('start from the defaults in a new file', () => {
    const text = withCppToolsHeaders('', folders, 'c++17');
    assert.deepEqual(includePaths(text), [['${default}', '${workspaceFolder}/**', folders.sycl]]);
  });

  it('add to each configuration once, and keep comments', () => {
    const mine = '{\n\t// Mine.\n\t"configurations": [\n\t\t{ "includePath": ["lib",] },\n\t\t{ "name": "b" }\n\t]\n}';
    const text = withCppToolsHeaders(mine, folders, 'c++17');
    assert.deepEqual(includePaths(text), [
      ['lib', folders.sycl],
      ['${default}', folders.sycl],
    ]);
    assert.match(text, /\t\/\/ Mine\./);
    assert.equal(withCppToolsHeaders(text, folders, 'c++17'), text);
  });

  it('refuse a file that they cannot understand', () => {
    for (const text of ['{ "configurations": [', '[]', 'null', '{ "configurations": [{ "includePath": "x" }] }']) {
      assert.throws(() => withCppToolsHeaders(text, folders, 'c++17'), /nothing was changed/, text);
    }
  });
});
