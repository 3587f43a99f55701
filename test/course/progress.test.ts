import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { readProgress, recordProgress } from '../../runtime/course/progress';
import { nodePlatform as platform } from '../../runtime/platform/node/node-platform';
import { scratchFolder } from '../support/scratch-folder';

const FILE = '.sycl-progress.json';

describe("a course's progress", () => {
  it('keeps passes and hints apart, whatever an exercise is called', () => {
    const course = scratchFolder();
    recordProgress(platform, path.join(course, '__proto__'), { hints: 2 });
    recordProgress(platform, path.join(course, '1.5 Zoë'), { passed: false });
    recordProgress(platform, path.join(course, '__proto__'), { passed: true });
    assert.deepEqual(
      [...readProgress(platform, course)],
      [
        ['1.5 Zoë', { passed: false }],
        ['__proto__', { hints: 2, passed: true }],
      ],
    );
    assert.deepEqual(readdirSync(course), [FILE]);
  });

  it('leaves a file alone that it cannot understand', () => {
    const files = {
      '{ "version": 2, "laps": 3 }': /needs a newer SYCL Scope/,
      '<<<<<<< mine': /is damaged/,
      '{ "version": 1, "exercises": { "a": { "hints": -1 } } }': /is damaged/,
    };
    for (const [text, message] of Object.entries(files)) {
      const course = scratchFolder({ [FILE]: text });
      assert.throws(() => recordProgress(platform, path.join(course, 'a'), { passed: true }), message);
      assert.equal(readFileSync(path.join(course, FILE), 'utf8'), text);
    }
  });
});
