import assert from 'node:assert/strict';
import { chooseLocalRange } from '../../../runtime/engine/api/launch-shape';
import { product } from '../../../runtime/compiler/kernel/launch';
import { Random } from '../../support/random';

describe('work-groups for a plain range', () => {
  it('are small for a small range, and nearly square', () => {
    const ranges = [[5], [1000], [1 << 20], [12, 12], [512, 512], [100_000, 1], [3, 10_000], [64, 64, 64]];
    const groups = [[5], [64], [256], [8, 8], [16, 16], [64, 1], [3, 85], [4, 8, 8]];
    assert.deepEqual(ranges.map(chooseLocalRange), groups);
  });

  it("fit the range and WebGPU's guaranteed limits", () => {
    const random = new Random(1);
    for (let round = 0; round < 2000; round++) {
      const range = Array.from({ length: 1 + random.below(3) }, () => 1 + random.below(1 << random.below(12)));
      const local = chooseLocalRange(range);
      const fits = local.every((extent, at) => extent >= 1 && extent <= range[at]);
      assert.ok(fits && product(local) <= 256 && Math.max(...local.slice(0, -1)) <= 64, `${range}: ${local}`);
    }
  });
});
