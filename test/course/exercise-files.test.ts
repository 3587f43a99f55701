import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { PNG } from 'pngjs';
import { copyCourse } from '../../runtime/course/copy-course';
import { ExerciseError, readExercise } from '../../runtime/course/exercise';
import { firstDifference } from '../../runtime/course/expected-output';
import { pictureDifference } from '../../runtime/course/expected-picture';
import { FEATURES } from '../../runtime/observers/features/features';
import { installedPath } from '../../runtime/platform/node/installation';
import { nodePlatform as platform } from '../../runtime/platform/node/node-platform';
import { scratchFolder } from '../support/scratch-folder';

describe("an exercise's files", () => {
  let folder: string;
  beforeEach(() => (folder = scratchFolder()));
  const write = (name: string, contents: string | Buffer) => writeFileSync(path.join(folder, name), contents);

  it('need no manifest beside a solution', () => {
    write('exercise.cpp', '');
    write('solution.cpp', '');
    write('README.md', '\ufeff# Déjà vu\r\n');
    const { title, cases, hints } = readExercise(platform, folder);
    assert.deepEqual(
      { title, cases, hints },
      { title: 'Déjà vu', cases: [{ args: [], prints: undefined }], hints: [] },
    );
  });

  it('need no solution where the manifest says what to print', () => {
    write('exercise.cpp', '');
    write(
      'exercise.json',
      Buffer.from('\ufeff{ "version": 1, /* One. */ "cases": [{ "prints": ["é"] },] }', 'utf16le'),
    );
    assert.deepEqual(readExercise(platform, folder).cases, [{ args: [], prints: ['é'] }]);
  });

  it('are found in any letter case, and not ignored under a name that is nearly right', () => {
    write('exercise.cpp', '');
    write('Solution.CPP', '');
    write('readme.md', '# Mine');
    write('exercise.json.txt', '');
    assert.throws(() => readExercise(platform, folder), /exercise\.json\.txt is not read\. Rename it/);
    write('exercise.JSON', '{ "version": 1, "hints": ["One"] }');
    const { title, hints, solution } = readExercise(platform, folder);
    assert.deepEqual([title, hints, path.basename(solution!).toLowerCase()], ['Mine', ['One'], 'solution.cpp']);
  });

  it('are refused with the reason', () => {
    assert.throws(() => readExercise(platform, folder), /it has no exercise\.cpp/);
    assert.throws(() => readExercise(platform, installedPath('samples', 'exercises')), /such as 01-first-program/);
    write('exercise.cpp', '');
    const mistakes = {
      '{ "version": 1,\n "hints" }': /exercise\.json: Line 2: a colon is missing/,
      '': /exercise\.json: It is empty/,
      '{ “version”: 1 }': /straight double quotes/,
      null: /must be an object/,
      '{}': /needs "version": 1/,
      '{ "version": 2, "new": 0 }': /update SYCL Scope/,
      '{ "version": 1, "hint": [] }': /unknown key "hint"/,
      '{ "version": 1, "uses": ["magic"] }': /unknown entry "magic"/,
      '{ "version": 1, "cases": [] }': /at least one case/,
      '{ "version": 1, "cases": [{ "args": [3] }] }': /"args" must list strings/,
      '{ "version": 1, "picture": "a.png" }': /a\.png is missing/,
      '{ "version": 1 }': /no solution\.cpp/,
    };
    for (const [manifest, message] of Object.entries(mistakes)) {
      write('exercise.json', manifest);
      assert.throws(
        () => readExercise(platform, folder),
        (error) => error instanceof ExerciseError && message.test(error.message),
        manifest,
      );
    }
  });

  it('have a schema that offers every feature', () => {
    const schema = JSON.parse(readFileSync(installedPath('syntaxes', 'exercise.schema.json'), 'utf8'));
    assert.deepEqual(schema.properties.uses.items.enum, Object.keys(FEATURES));
  });

  it("are copied around the learner's work", () => {
    const mine = path.join('01-first-program', 'exercise.cpp');
    mkdirSync(path.join(folder, '01-first-program'));
    write(mine, 'my work');
    const first = copyCourse(platform, folder);
    assert.deepEqual(first.kept, [path.join(folder, mine)]);
    assert.equal(readFileSync(path.join(folder, mine), 'utf8'), 'my work');
    rmSync(first.copied[7]);
    assert.deepEqual(copyCourse(platform, folder).copied, [first.copied[7]]);
  });
});

describe('expected output', () => {
  const expected = ['sum 1: 10', 'sum 2: 20', 'took * ms'];
  const differenceIn = (...lines: string[]) => firstDifference(expected, lines.join('\r\n'));

  it("allows other spacing and the learner's own lines", () => {
    assert.equal(differenceIn('hello', ' sum 1:   10', 'i = 3', '', 'sum 2: 20', 'took 1.5 ms', 'bye'), undefined);
  });

  it('takes an accent for the same however it is encoded', () => {
    assert.equal(firstDifference(['Zoe\u0308: 1'], 'Zo\u00eb: 1'), undefined);
    assert.equal(firstDifference(['Zo\u00eb: *'], 'Zoe\u0308: 1'), undefined);
    assert.notEqual(firstDifference(['Zoe\u0308: 1'], 'Zoe: 1'), undefined);
  });

  it('names the line that differs', () => {
    assert.deepEqual(differenceIn('i = 3', 'sum 1: -1'), { expected: 'sum 1: 10', printed: 'sum 1: -1' });
    assert.deepEqual(differenceIn('sum 1: 10', 'Sum two'), { expected: 'sum 2: 20', printed: 'Sum two' });
    assert.deepEqual(firstDifference(['a', 'b 1'], 'x\nb 2'), { expected: 'a', printed: 'x' });
    assert.deepEqual(differenceIn('sum 2: 20'), { expected: 'sum 1: 10', printed: undefined });
    assert.deepEqual(differenceIn('sum 1: 10', 'sum 2: 20', 'took ms'), { expected: 'took * ms', printed: 'took ms' });
  });

  it('refuses further results', () => {
    const extra = { expected: undefined, printed: 'sum 3: 0' };
    assert.deepEqual(differenceIn('sum 1: 10', 'sum 2: 20', 'took 2 ms', 'sum 3: 0'), extra);
  });
});

describe('an expected picture', () => {
  function picture(width: number, changes: Record<number, number> = {}): Buffer {
    const png = new PNG({ width, height: 2 });
    Object.assign(png.data.fill(100), changes);
    return PNG.sync.write(png);
  }

  it('allows for rounding, and names the first wrong pixel', () => {
    assert.equal(pictureDifference(platform, picture(3), picture(3, { 5: 101, 6: 99 })), undefined);
    assert.match(
      pictureDifference(platform, picture(3), picture(3, { 16: 102, 17: 0, 23: 0 }))!,
      /2 of 6 pixels.* row 1 and column 1, is \(102, 0, 100, 100\) but should be \(100, 100, 100, 100\)/,
    );
  });

  it('must exist, decode and have the right size', () => {
    assert.match(pictureDifference(platform, picture(3), undefined)!, /wrote no picture/);
    assert.match(pictureDifference(platform, picture(3), Buffer.from('text'))!, /program is not a PNG/);
    assert.match(pictureDifference(platform, picture(3), picture(4))!, /has 4 × 2 pixels/);
  });
});
