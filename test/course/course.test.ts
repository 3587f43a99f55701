import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { PNG } from 'pngjs';
import { formatVerdict } from '../../runtime/course/format-verdict';
import { judgeExercise, type Verdict } from '../../runtime/course/verdict';
import { installedPath } from '../../runtime/platform/node/installation';
import { nodePlatform as platform } from '../../runtime/platform/node/node-platform';
import { requireAdapter } from '../engine/webgpu/transports';

/** Why each exercise must fail as it is handed out. */
const AS_HANDED_OUT: Record<string, RegExp> = {
  '01-first-program': /printed: {2}Device: unknown/,
  '02-hello-stream': /No kernel ran[^]*expected: Hello, world!/,
  '03-scalar-add-usm': /printed: {2}18 \+ 24 = 0/,
  '04-scalar-add-buffers': /printed: {2}18 \+ 24 = 0/,
  '05-task-graph': /printed: {2}x = 3: square \+ cube = 0/,
  '06-vector-add': /sum\[1\] is 0, but should be 4/,
  '07-nd-range-ids': /printed: {2}row 0: -1:-1/,
  '08-local-reverse': /printed: {2}reversed: 1 2 3/,
  '09-tiled-transpose': /No kernel used local memory[^]*coalesce/,
  '10-reduction': /printed: {2}Group sums: 0 0 0 0/,
  '11-errors': /fault: crash/,
  '12-image-convolution': /The picture differs/,
  '13-bug-race': /fault: data-race/,
  '14-bug-barrier': /fault: barrier-divergence/,
  '15-bug-wait': /fault: missing-wait/,
};

/** Holds the pictures of a run to a plain convolution, since the verdict has only the solution to go by. */
function checkPictures({ exercise, runs }: Verdict): void {
  const { width, height, data } = PNG.sync.read(readFileSync(exercise.picture!));
  assert.deepEqual([width, height], [512, 512]);
  const clamp = (index: number) => Math.min(Math.max(index, 0), width - 1);
  for (const { args, picture } of runs) {
    const half = args[0] === 'blur' ? (Number(args[1]) - 1) / 2 : 0;
    const wrong = PNG.sync.read(Buffer.from(picture!)).data.findIndex((written, at) => {
      const [y, x, channel] = [Math.floor(at / 4 / width), (at >> 2) % width, at & 3];
      let sum = 0;
      for (let i = -half; i <= half; i++) {
        for (let j = -half; j <= half; j++) sum += data[(clamp(y + i) * width + clamp(x + j)) * 4 + channel];
      }
      return written !== Math.round(sum / (2 * half + 1) ** 2);
    });
    assert.equal(wrong, -1, args.join(' '));
  }
}

describe('the course', () => {
  const course = installedPath('samples', 'exercises');

  for (const name of readdirSync(course)) {
    const folder = path.join(course, name);

    it(`fails ${name} as it is handed out`, async () => {
      const verdict = await judgeExercise(platform, folder, { device: 'webgpu' });
      assert.equal(verdict.passed, false);
      assert.match(formatVerdict(verdict), AS_HANDED_OUT[name]);
      assert.ok(verdict.exercise.hints.length > 0);
    });

    // A verdict for WebGPU includes the whole verdict for the CPU.
    it(`passes ${name} with its solution, on both devices`, async function () {
      await requireAdapter(this);
      const verdict = await judgeExercise(platform, folder, { solution: true, device: 'webgpu' });
      assert.ok(verdict.passed, formatVerdict(verdict));
      const { cases, uses, picture } = verdict.exercise;
      const expected = [...cases.map(() => 'cpu'), ...cases.map(() => (uses.includes('stream') ? 'cpu' : 'webgpu'))];
      const devices = verdict.runs.map(({ report }) => [...new Set(report.kernels.map(({ device }) => device))].join());
      assert.deepEqual(devices, expected);
      if (picture) checkPictures(verdict);
    });
  }
});
