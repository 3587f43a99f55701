import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { entryFor } from '../../extension/launch-paths';
import { installedPath } from '../../runtime/platform/node/installation';
import { scratchFolder } from '../support/scratch-folder';

/** A module of ours with the paths and the platform of Windows, on any machine. */
function asOnWindows(file: string) {
  const define = { 'process.platform': '"win32"' };
  const { outputFiles } = buildSync({
    entryPoints: [installedPath(file)],
    bundle: true,
    platform: 'node',
    write: false,
    define,
  });
  const load = createRequire(__filename);
  const standIns = { 'node:path': path.win32, 'node:fs': { readFileSync: () => Buffer.from('one\r\n\ttwo\r\n') } };
  const module = { exports: {} };
  new Function('module', 'require', outputFiles[0].text)(module, (name: string) => standIns[name] ?? load(name));
  return module.exports;
}

describe('a launch on Windows', () => {
  const { completeLaunch, entryFor } = asOnWindows('extension/launch-paths.ts');
  // VS Code writes a drive's letter in lower case, and people in upper case.
  const workspace = String.raw`c:\Zoë's $& work`;
  const file = String.raw`c:\Zoë's $& work\src\main.cpp`;

  it("finds a file's entry however its path is written", () => {
    const spellings = [
      '${file}',
      '${workspaceFolder}/src/main.cpp',
      '${workspaceFolder}${/}${relativeFileDirname}\\${fileBasenameNoExtension}.cpp',
      String.raw`C:\ZOË'S $& WORK\src\Main.cpp`,
      "C:/Zoë's $& work/src/main.cpp",
      String.raw`src\..\src\main.cpp`,
    ];
    const others = [{ program: String.raw`D:\Zoë's $& work\src\main.cpp` }, { program: 'main.cpp' }, { program: 7 }];
    for (const program of spellings) {
      assert.equal(entryFor([...others, { program, name: 'mine' }], file, workspace)?.name, 'mine', program);
    }
    assert.equal(entryFor(others, file, workspace), undefined);
  });

  it("takes the entry's section for Windows, and fills in variables", () => {
    const windows = { args: ['${fileDirname}\\in.png', '${env:SYCLSCOPE_NOT_SET}'] };
    const entry = { program: 'main.cpp', cwd: 'src', args: ['any'], linux: { args: ['linux'] }, windows };
    assert.deepEqual(entryFor([entry], file, workspace).args, [`${workspace}\\src\\in.png`, '']);
  });

  it('makes each path absolute', () => {
    const settings = new Map([['includePaths', ['${workspaceFolder}/include', 'D:/lib', '\\\\server\\share\\lib']]]);
    const given = { program: 'main.cpp', cwd: 'src', sources: ['..\\lib/a.cpp'], includePaths: ['.'] };
    const { program, cwd, sources, includePaths } = completeLaunch(given, workspace, settings);
    assert.deepEqual([program, cwd, ...sources], [file, `${workspace}\\src`, `${workspace}\\lib\\a.cpp`]);
    assert.deepEqual(includePaths, [`${workspace}\\src`, `${workspace}\\include`, 'D:\\lib', '\\\\server\\share\\lib']);
  });
});

describe("a source's entry", () => {
  it('is the one whose sources or patterns list it, unless one names it as the program', () => {
    const workspace = scratchFolder({ 'main.cpp': '', 'src/a.cpp': '', 'src/tool.cpp': '', 'alone.cpp': '' });
    const entries = [
      { name: 'open file', program: '${file}' },
      { name: 'whole', program: 'main.cpp', sources: ['src/*.cpp'] },
      { name: 'tool', program: 'src/tool.cpp' },
    ];
    const found = (name: string, among = entries) => {
      const entry = entryFor(among, path.join(workspace, name), workspace);
      return [entry.name, path.basename(entry.program)];
    };
    assert.deepEqual(found('src/a.cpp'), ['whole', 'main.cpp']);
    assert.deepEqual(found('src/tool.cpp', entries.slice(1)), ['tool', 'tool.cpp']);
    assert.deepEqual(found('alone.cpp'), ['open file', 'alone.cpp']);
  });
});

describe('a lesson on Windows', () => {
  const { headingOfLaunch, launchOfLesson, stopAtPlace } = asOnWindows('extension/teaching/lessons/stop-place.ts');
  const launch = { program: 'C:\\class\\src\\main.cpp', includePaths: ['c:\\class', 'D:\\lib'] };
  const heading = headingOfLaunch('c:\\class', 'Mine', launch);

  it('is recorded with paths that work on every system, and in another folder', () => {
    assert.deepEqual([heading.program, ...heading.includePaths], ['src/main.cpp', '.', 'D:/lib']);
    assert.equal(launchOfLesson('e:\\copy', heading).program, 'e:\\copy\\src\\main.cpp');
  });

  it('names the file of a stop only where it is not the program', () => {
    const stopIn = (file: string) => stopAtPlace('c:\\class', heading, { file, line: 2 });
    assert.equal(stopIn('c:\\class\\SRC\\main.cpp').file, undefined);
    const { file, code } = stopIn('C:\\class\\src\\tile.hpp');
    assert.deepEqual([file, code], ['src/tile.hpp', 'two']);
  });
});
