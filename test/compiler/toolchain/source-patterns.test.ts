import assert from 'node:assert/strict';
import path from 'node:path';
import { sourcesNamedBy } from '../../../runtime/compiler/toolchain/source-patterns';
import { nodePlatform as platform } from '../../../runtime/platform/node/node-platform';
import { runProgram } from '../../support/run-program';
import { scratchFolder } from '../../support/scratch-folder';

describe('a pattern of sources', () => {
  it('matches sources only, in order, under a folder whose own name has signs', () => {
    const names = ['b.cpp', 'a.cpp', 'a.hpp', '.hidden.cpp', 'a+b.cc', 'deep/er/c.cpp', 'folder.cpp/x.txt'];
    const root = path.join(
      scratchFolder(Object.fromEntries(names.map((name) => [`[my] (work)/${name}`, '']))),
      '[my] (work)',
    );
    const matches = (pattern: string) =>
      sourcesNamedBy(platform, path.join(root, pattern)).map((file) =>
        path.relative(root, file).replaceAll(path.sep, '/'),
      );
    assert.deepEqual(matches('*.cpp'), ['a.cpp', 'b.cpp']);
    assert.deepEqual(matches('a*'), ['a+b.cc', 'a.cpp']);
    assert.deepEqual(matches('?+b.c?'), ['a+b.cc']);
    assert.deepEqual(matches('**/*.cpp'), ['a.cpp', 'b.cpp', 'deep/er/c.cpp']);
    assert.deepEqual(matches('*/*/c.cpp'), ['deep/er/c.cpp']);
    assert.deepEqual(matches('absent.cpp'), ['absent.cpp']);
  });

  it('may match the program itself, and is refused if it matches nothing', async () => {
    const folder = scratchFolder({
      'main.cpp': 'int seven(); int main() { return seven(); }',
      'b.cpp': 'int seven() { return 7; }',
    });
    const run = async (pattern: string) =>
      (await runProgram(path.join(folder, 'main.cpp'), { sources: [pattern] })).report;
    assert.equal((await run('*.cpp')).exitCode, 7);
    assert.match((await run('src/*.cpp')).error!, /no source file matches .*src.\*\.cpp/);
  });
});
