import assert from 'node:assert/strict';
import path from 'node:path';
import { startBuild } from '../../../runtime/session/start-run';
import { nodePlatform as platform } from '../../../runtime/platform/node/node-platform';

describe('the search for spin waits', () => {
  it('sends to the CPU each loop that waits for another work-item, and no other', async () => {
    const { wgsl, findings } = await startBuild(platform, { program: path.join(__dirname, 'loops.cpp'), wgsl: true })
      .report;
    assert.deepEqual(findings, []);
    const listings = wgsl!.split('// Kernel ').slice(1);
    const outcomes = listings.map((text) => [text.split(' ')[0], /because it (\w+)/.exec(text)?.[1] ?? 'ends']);
    assert.equal(outcomes.length, 24);
    assert.deepEqual(
      outcomes.filter(([name, outcome]) => !name.startsWith(outcome)),
      [],
    );
  });
});
