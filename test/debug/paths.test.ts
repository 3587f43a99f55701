// Breakpoints find their lines however a file is named or saved.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { BreakpointTable } from '../../runtime/debug/breakpoints/breakpoint-table';
import { fileKey } from '../../runtime/platform/node/file-key';
import type { Run } from '../../runtime/run/run';
import { toGuestPath, toHostPath } from '../../runtime/base/guest-paths';
import { scratchFolder } from '../support/scratch-folder';
import { type Body, DebugClient } from './client';

describe('a breakpoint', () => {
  const spellings = {
    'c:\\Course Work\\Über\\tile.cpp': [
      'C:\\course work\\über\\TILE.CPP',
      'c:/Course Work/Über/tile.cpp',
      '/c:/Course Work/Über/tile.cpp',
      '\\\\?\\C:\\Course Work\\Über\\tile.cpp',
      'C:\\Course Work\\other\\..\\Über\\.\\tile.cpp',
    ],
    '\\\\server\\share\\tile.cpp': ['//Server/Share/tile.cpp', '\\\\?\\UNC\\server\\share\\tile.cpp'],
  };
  for (const [launched, others] of Object.entries(spellings)) {
    it(`binds in ${launched} under any of its Windows spellings`, () => {
      // This is how a path comes back from Clang's debug info.
      const file = toHostPath(toGuestPath(launched, path.win32), path.win32);
      const statement = { file, line: 7, column: 3, first: true };
      const run = { host: { statements: [statement] }, kernels: { all: [] } } as unknown as Run;
      const table = new BreakpointTable(
        run,
        () => {},
        (each) => fileKey(each, 'win32'),
      );
      others.forEach((spelling, id) => {
        assert.deepEqual(table.setLines(spelling, [{ id, line: 7 }]), [{ id, file, line: 7 }]);
        assert.equal(table.at(statement, false).length, 1, 'it replaces those of the other spellings');
      });
      assert.match(table.setLines('d:\\Course Work\\Über\\tile.cpp', [{ id: 9, line: 7 }])[0].problem!, /no code/);
    });
  }

  it('stops in UTF-16 and Windows-1252 files with CRLF, in a folder with spaces, quotes and accents', async () => {
    const folder = path.join(scratchFolder({ "l'été à deux/.keep": '' }), "l'été à deux");
    const [program, header] = ['größe.cpp', 'côté.hpp'].map((name) => path.join(folder, name));
    const main = [
      '\ufeff#include <sycl/sycl.hpp>',
      '#include "côté.hpp"',
      'int main() {',
      '\tsycl::queue{}.parallel_for(sycl::range<1>{8}, [=](sycl::id<1> größe) {',
      '\t\ttwice(größe);',
      '\t}).wait();',
      '}',
    ];
    const twice = [
      '// Déjà vu',
      '#define FACTOR \\',
      '  2',
      'inline int twice(int côté) {',
      '\treturn FACTOR * côté;',
      '}',
    ];
    writeFileSync(program, main.join('\r\n'), 'utf16le');
    writeFileSync(header, twice.join('\r\n'), 'latin1');
    const client = new DebugClient();
    try {
      await client.launch({ program });
      const breakpoints = [{ line: 5, condition: 'FACTOR * côté == 10' }];
      await client.request('setBreakpoints', { source: { path: header }, breakpoints });
      await client.request('configurationDone');
      const { stackFrames } = await client.request('stackTrace', (await client.nextStop()).body);
      assert.deepEqual(
        stackFrames.map(({ source, line }: Body) => [source.path, line]),
        [
          [header, 5],
          [program, 5],
        ],
      );
      assert.equal((await client.request('evaluate', { expression: 'größe', frameId: stackFrames[1].id })).result, '5');
    } finally {
      client.close();
    }
  });
});
