// A sample of each released version of each format. The samples never change; a new version adds one.
// `editor-state.json` is the progress that the editor's state once held, and `test/vscode/course.test.ts` opens it.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { readLesson } from '../../extension/teaching/lessons/lesson-player';
import { placeOfStop } from '../../extension/teaching/lessons/stop-place';
import { readExercise } from '../../runtime/course/exercise';
import { readProgress } from '../../runtime/course/progress';
import { installedPath } from '../../runtime/platform/node/installation';
import { nodePlatform as platform } from '../../runtime/platform/node/node-platform';
import { scratchFolder } from '../support/scratch-folder';

const frozen = (name: string) => path.join(__dirname, name);
const defined = (value: unknown) =>
  JSON.parse(JSON.stringify(value, (key, each) => (key === 'file' ? undefined : each)));

/** The type of each field, by its path. */
function fieldsOf(value: unknown, prefix = ''): string[] {
  if (typeof value !== 'object') return [`${prefix}: ${typeof value}`];
  return Object.entries(value!).flatMap(([key, each]) => fieldsOf(each, `${prefix}.${key}`));
}

describe('what users have stored', () => {
  it('opens as a lesson of version 1', () => {
    assert.deepEqual(defined(readLesson(frozen('version-1.lesson'))), {
      ...{ title: 'Every field of version 1', text: 'What it is about.', program: 'program.cpp', standard: 'c++17' },
      ...{ cwd: '.', stdinFile: 'program.cpp', sources: ['program.cpp'], includePaths: ['.'], defines: ['A=1'] },
      args: ['two words'],
      stops: [
        {
          ...{ title: 'A stop', text: 'Its **text**.', line: 9, code: 'x[0] = k;', workItem: [2], launch: 1, visit: 3 },
          view: { kind: 'memory', subject: 'x' },
        },
      ],
    });
  });

  it('opens as a lesson of version 2', () => {
    const lesson = readLesson(frozen('version-2.lesson'));
    assert.deepEqual(defined(lesson.stops.map((stop) => placeOfStop(__dirname, lesson, stop))), [
      { line: 8, globalId: [1], reentry: 2 },
      { line: 10, until: 'barrier' },
      { line: 9, accesses: 1 },
      { line: 7, onHost: true },
    ]);
  });

  it('opens as an exercise of version 1', () => {
    const { folder, ...exercise } = readExercise(platform, frozen('course/one'));
    assert.equal(folder, frozen('course/one'));
    assert.deepEqual(defined(exercise), {
      ...{ title: 'The first', uses: ['barrier'], hints: ['One', 'Two'], timeLimit: 30 },
      cases: [{ args: ['4'], prints: ['took * ms'] }],
    });
  });

  it('opens as progress of version 1', () => {
    const course = scratchFolder({ '.sycl-progress.json': readFileSync(frozen('progress-1.json')) });
    assert.deepEqual([...readProgress(platform, course)], [['one', { passed: true, hints: 2 }]]);
  });

  it("is all there in today's report of version 1", () => {
    const file = path.join(scratchFolder(), 'report.json');
    spawnSync(process.execPath, [
      installedPath('dist', 'syclscope.js'),
      'run',
      frozen('program.cpp'),
      '--report',
      file,
    ]);
    const [then, now] = [frozen('report-1.json'), file].map((each) => JSON.parse(readFileSync(each, 'utf8')));
    assert.deepEqual(
      fieldsOf(then).filter((field) => !fieldsOf(now).includes(field)),
      [],
    );
    assert.deepEqual([now.version, now.exitCode, now.findings[0].code], [1, then.exitCode, then.findings[0].code]);
  });
});
