import assert from 'node:assert/strict';
import path from 'node:path';
import { hostPathOf, toGuestPath, toHostPath } from '../../../runtime/base/guest-paths';
import { rewriteSource } from '../../../runtime/compiler/toolchain/source-rewriting';
import { looksLikeCpp20 } from '../../../runtime/compiler/toolchain/source-scan';
import { decodeText } from '../../../runtime/platform/source-text';
import { isWithin } from '../../../runtime/platform/host-files';

describe('decoding a source', () => {
  const text = '// “né” €\n';
  const utf16 = (marked: string) => Buffer.from(marked, 'utf16le');
  const forms = {
    'UTF-8': Buffer.from(text),
    'UTF-8 with a mark': Buffer.from(`\ufeff${text}`),
    'UTF-16LE': utf16(text),
    'UTF-16LE with a mark': utf16(`\ufeff${text}`),
    'UTF-16BE': utf16(text).swap16(),
    'UTF-16BE with a mark': utf16(`\ufeff${text}`).swap16(),
    'Windows-1252': Buffer.from('// \x93n\xe9\x94 \x80\n', 'latin1'),
  };
  for (const [name, bytes] of Object.entries(forms)) it(`reads ${name}`, () => assert.equal(decodeText(bytes), text));
});

describe('rewriting a source', () => {
  const cases: [source: string, withoutSpaces: string][] = [
    ['[[sycl::reqd_work_group_size(4, N[1])]] {', '__scope_wg(4,N[1]){'],
    ['[[intel::reqd_sub_group_size(8),\n  sycl::vec_type_hint(int)]] {', '__scope_sg(8){'],
    [
      'noexcept [[sycl::reqd_work_group_size(8)]] [[sycl::reqd_sub_group_size(4)]] {',
      '__scope_wg(8)__scope_sg(4)noexcept{',
    ],
    ['void operator() [[sycl::reqd_work_group_size(8)]] (item it)', 'void__scope_wg(8)operator()(itemit)'],
    ['namespace sycl = ::cl::sycl; namespace s = cl::sycl;', 'namespaces=cl::sycl;'],
    ['[[nodiscard, sycl::reqd_sub_group_size(4)]] {', '[[nodiscard,]]__scope_sg(4)[[]]{'],
    ['[[sycl::device_has(sycl::aspect::fp64, \\\n sycl::aspect::fp16)]] {', '\\{'],
  ];
  for (const [source, expected] of cases) {
    it(`keeps the lines and columns of ${JSON.stringify(source)}`, () => {
      const rewritten = rewriteSource(source);
      assert.equal(rewritten.replace(/\s/g, ''), expected);
      const lengths = (text: string) => text.split('\n').map((line) => line.length);
      assert.deepEqual(lengths(rewritten), lengths(source));
    });
  }

  it('leaves strings, comments and other attributes alone', () => {
    const attribute = '[[sycl::reqd_sub_group_size(4)]]';
    const source = `'"'; "${attribute}"; R"x("${attribute})x"; /* ${attribute} */ [[maybe_unused]] // ${attribute}`;
    assert.equal(rewriteSource(source), source);
  });
});

describe('guessing the standard', () => {
  it('sees C++20 in code only', () => {
    assert.ok(looksLikeCpp20('template <class T> concept Small = sizeof(T) < 4;'));
    assert.ok(looksLikeCpp20('#include <span>'));
    assert.ok(!looksLikeCpp20('// this requires a GPU\nputs("a <=> b"); handler.require(accessor);'));
  });
});

describe('Windows paths', () => {
  it('have one spelling for a drive, and come back with backslashes', () => {
    assert.equal(toGuestPath('c:\\my work\\a.cpp', path.win32), '/C:/my work/a.cpp');
    assert.equal(toHostPath('/C:/my work/a.cpp', path.win32), 'C:\\my work\\a.cpp');
  });

  it('keep a network share through the normalising that Clang does', () => {
    const guest = path.posix.normalize(toGuestPath('\\\\server\\share\\a.cpp', path.win32));
    assert.equal(toHostPath(guest, path.win32), '\\\\server\\share\\a.cpp');
  });

  it('may be absolute or relative in the program', () => {
    assert.equal(hostPathOf('/C:/work/d:\\data\\in.txt', path.win32), 'd:\\data\\in.txt');
    assert.equal(hostPathOf('/C:/work/..\\Images/in.png', path.win32), 'C:\\work\\..\\Images\\in.png');
  });

  it('are inside a folder whatever their case, but not on another drive', () => {
    assert.ok(isWithin(path.win32, 'C:\\Work', 'c:\\work\\..data'));
    assert.ok(!isWithin(path.win32, 'C:\\Work', 'D:\\Work\\a'));
    assert.ok(!isWithin(path.win32, 'C:\\Work', 'C:\\Workshop'));
  });
});
