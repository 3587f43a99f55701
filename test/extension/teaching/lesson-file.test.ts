import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import {
  formatHeading,
  formatStop,
  LessonError,
  parseLesson,
  withStop,
} from '../../../extension/teaching/lessons/lesson-file';
import { readLesson } from '../../../extension/teaching/lessons/lesson-player';
import { headingOfLaunch, launchOfLesson, placeOfStop } from '../../../extension/teaching/lessons/stop-place';
import { installedPath } from '../../../runtime/platform/node/installation';
import { Random, seeds } from '../../support/random';
import { scratchFolder } from '../../support/scratch-folder';

const HEADING = '# Café\nsycl-lesson: 1\nprogram: a b.cpp\nargument: one two\nargument: 3\n\nAbout it.\n';
const LESSON = `${HEADING}\n## First\ncode: x = 1;\nline: 4\nwork-item: 2, 3\nview: memory tile\n\nnote: one\n\nTwo.\n`;

describe('lesson files', () => {
  const folder = scratchFolder();

  it('hold a heading and stops', () => {
    assert.deepEqual(JSON.parse(JSON.stringify(parseLesson(LESSON))), {
      title: 'Café',
      text: 'About it.',
      program: 'a b.cpp',
      sources: [],
      includePaths: [],
      defines: [],
      args: ['one two', '3'],
      stops: [
        {
          title: 'First',
          text: 'note: one\n\nTwo.',
          line: 4,
          code: 'x = 1;',
          workItem: [2, 3],
          view: { kind: 'memory', subject: 'tile' },
        },
      ],
    });
  });

  it('read the same however they were saved', () => {
    const windows = LESSON.replaceAll('\n', '\r\n').replaceAll(': ', ':\t').replace('note:\t', 'note: ').trimEnd();
    const utf16 = Buffer.from(`\ufeff${windows}`, 'utf16le');
    const forms = [Buffer.from(`\ufeff${windows}`), utf16, Buffer.from(utf16).swap16(), Buffer.from(windows, 'latin1')];
    for (const bytes of forms) {
      writeFileSync(path.join(folder, 'saved.lesson'), bytes);
      assert.deepEqual(readLesson(path.join(folder, 'saved.lesson')), parseLesson(LESSON));
    }
  });

  it('are refused at the line of a mistake', () => {
    const mistakes = [
      ['', /Line 1: the lesson is empty/],
      ['hello', /Line 1: a lesson starts with its title/],
      ['# T\nprogram: a.cpp', /needs "sycl-lesson: 1"/],
      ['# T\nsycl-lesson: 3\nnew-key: x', /needs a newer SYCL Scope/],
      [`${HEADING}## S\nview: grid`, /Line 8: a stop needs "line" or "code"/],
      [`${HEADING}## S\nline: 0`, /Line 9: "line" counts from 1/],
      [`${HEADING}## S\nline: 1\nline: 2`, /Line 10: "line" is given twice/],
      [`${HEADING}## S\nline: 1\nworkitem: 2`, /Line 10: "workitem" is not one of/],
      [`${HEADING}## S\nline: 1\nwork-item: -1`, /Line 10: "work-item" is a global id/],
      [`${HEADING}## S\nline: 1\nview: map`, /Line 10: "map" is not one of the views/],
    ] as const;
    for (const [text, message] of mistakes) assert.throws(() => parseLesson(text), message);
  });

  it('give back what was written, also text that looks like a stop', () => {
    const lesson = parseLesson(LESSON);
    const stop = { ...lesson.stops[0], file: 'b.hpp', launch: 2, visit: 3, text: 'line: 9\n## Not a stop' };
    assert.deepEqual(parseLesson(formatHeading(lesson) + formatStop(stop)), { ...lesson, text: '', stops: [stop] });
  });

  it('claim version 2 only once a stop needs it', () => {
    const lesson = parseLesson(LESSON);
    const plain = withStop(formatHeading(lesson), lesson.stops[0]);
    assert.match(plain, /^sycl-lesson: 1$/m);
    for (const later of [{ reentry: 2 }, { until: 'end' }, { accesses: 3 }, { onHost: true, workItem: undefined }]) {
      const stop = { ...lesson.stops[0], ...later };
      const text = withStop(plain.replaceAll('\n', '\r\n'), stop);
      assert.match(text, /^sycl-lesson: 2\r$/m);
      assert.deepEqual(parseLesson(text).stops, [lesson.stops[0], stop]);
    }
  });

  it('carry how the program was run to wherever their folder is copied', () => {
    const launchIn = (root: string) => ({
      program: path.join(root, 'src', 'a.cpp'),
      standard: 'c++20' as const,
      cwd: root,
      stdinFile: path.join(root, 'data', 'in.txt'),
    });
    const text = formatHeading(headingOfLaunch(path.join(folder, 'src'), 'Mine', launchIn(folder)));
    const copy = path.join(folder, 'copy');
    const { program, standard, cwd, stdinFile } = launchOfLesson(path.join(copy, 'src'), parseLesson(text));
    assert.deepEqual({ program, standard, cwd, stdinFile }, launchIn(copy));
    assert.throws(() => parseLesson(text.replace('c++20', 'c++3')), /Line 4: "standard" is c\+\+17 or c\+\+20/);
  });

  it('find a stop by its code after the program is edited', () => {
    const lesson = parseLesson(LESSON);
    const lineIn = (source: string) => {
      writeFileSync(path.join(folder, lesson.program), source);
      return placeOfStop(folder, lesson, lesson.stops[0]).line;
    };
    assert.equal(lineIn('x = 1;\n\n\n\n  x=1; // Moved.\n\n\nx = 1;'), 5);
    assert.throws(() => lineIn('x = 2;'), /"x = 1;", which a b\.cpp no longer has/);
  });

  it('either parse or are refused, under seeded damage', () => {
    const original = readFileSync(installedPath('samples', 'lessons', '1-nd-range.lesson'), 'utf8');
    const pieces = [
      '',
      '\n',
      '\n\n',
      '\r',
      '\n## ',
      '# ',
      ':',
      ',',
      '\0',
      '\u2028',
      '9'.repeat(30),
      '\nvisit: 2',
      '\\#',
    ];
    const outcomes = { parsed: 0, refused: 0 };
    const tried = seeds(2000);
    for (const seed of tried) {
      const random = new Random(seed);
      let text = original;
      for (let edits = 1 + random.below(4); edits > 0; edits--) {
        const at = random.below(text.length);
        text = text.slice(0, at) + random.pick(pieces) + text.slice(at + random.below(20));
      }
      try {
        const lesson = parseLesson(text);
        const again = parseLesson(formatHeading(lesson) + lesson.stops.map(formatStop).join(''));
        assert.deepEqual(again.stops, lesson.stops, text);
        outcomes.parsed++;
      } catch (error) {
        if (!(error instanceof LessonError)) throw error;
        outcomes.refused++;
      }
    }
    if (tried.length < 100) return;
    assert.ok(Math.min(outcomes.parsed, outcomes.refused) > tried.length / 10, JSON.stringify(outcomes));
  });
});
