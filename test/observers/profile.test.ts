import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { installedPath } from '../../runtime/platform/node/installation';
import { formatProfile } from '../../runtime/observers/profile/format-profile';
import type { KernelProfile } from '../../runtime/observers/profile/profile';
import { totalOf } from '../../runtime/observers/profile/reading';
import type { RunSettings } from '../../runtime/run/run';
import { runProgram } from '../support/run-program';

async function profileOf(program: string, settings: Partial<RunSettings> = {}): Promise<KernelProfile[]> {
  const { report } = await runProgram(program, { settings: { profile: true, ...settings } });
  assert.deepEqual([report.exitCode, report.findings], [0, []]);
  return report.profile as KernelProfile[];
}

describe('the profile', () => {
  const program = path.join(__dirname, 'access-patterns.cpp');
  const source = readFileSync(program, 'utf8').split('\n');
  let kernel: KernelProfile;
  before(async () => ([kernel] = await profileOf(program)));

  const at = (comment: string) => kernel.lines.find(({ line }) => source[line - 1].endsWith(`// ${comment}`))!;
  /** The program has 128 work-items in all, in 4 sub-groups. The costs are those of one sub-group's access. */
  const traffic = (transfers: number, fewest: number, visits = 1) => ({
    count: 128 * visits,
    transfers: 4 * visits * transfers,
    fewestTransfers: 4 * visits * fewest,
  });

  it("adds up a kernel's launches", () => {
    assert.deepEqual([kernel.name, kernel.launches, kernel.workItems], ['patterns', 2, 128]);
    assert.equal(at('atomic').atomics, 128);
  });

  it('counts the segments of global memory that a sub-group touches', () => {
    assert.deepEqual(at('adjacent').globalLoads, traffic(4, 4));
    assert.deepEqual(at('shifted').globalLoads, traffic(5, 4));
    assert.deepEqual(at('strided').globalLoads, traffic(32, 4));
    assert.deepEqual(at('broadcast').globalLoads, traffic(1, 1));
    assert.deepEqual(at('in the loop').globalLoads, traffic(4, 4, 3));
    assert.deepEqual(at('store').globalStores, traffic(4, 4));
  });

  it("takes a vector's elements as one access, but not a loop's", () => {
    assert.deepEqual(at('vector').globalLoads, traffic(16, 16));
    assert.deepEqual(at('a row each').globalLoads, traffic(16, 4, 4));
  });

  it('counts turns at the banks of local memory', () => {
    assert.deepEqual(at('one bank').localStores, traffic(32, 1));
    assert.deepEqual(at('local broadcast').localLoads, traffic(1, 1));
  });

  it('counts a branch as divergent only within a sub-group', () => {
    assert.deepEqual(at('alternating').branches, { count: 4, divergent: 4 });
    assert.deepEqual(at('by sub-group').branches, { count: 4, divergent: 0 });
    assert.deepEqual(at('even loop').branches, { count: 16, divergent: 0 });
  });

  it('is the same on the interpreter, and with checks off', async () => {
    assert.deepEqual(await profileOf(program, { tier: 'interpreter' }), [kernel]);
    assert.deepEqual(await profileOf(program, { checkedLaunches: 'none' }), [kernel]);
  });

  it('tells a naive transpose from a tiled one', async () => {
    const [naive, tiled] = await profileOf(installedPath('samples', 'transpose.cpp'));
    assert.deepEqual(totalOf(naive).globalStores, { count: 4096, transfers: 2048, fewestTransfers: 512 });
    assert.deepEqual(totalOf(tiled).globalStores, { count: 4096, transfers: 512, fewestTransfers: 512 });
    const text = (profile: KernelProfile) =>
      formatProfile([profile], (file) => path.relative(installedPath('samples'), file));
    assert.match(text(naive), /4,096, 25% coalesced\ntranspose\.cpp:\d+: Neighbouring[^]*not GPU timings/);
    for (const term of ['Coalesced', 'Segment', 'Bank']) assert.match(text(tiled), new RegExp(`^ +${term}: `, 'm'));
    assert.doesNotMatch(text(tiled), /Neighbouring/);
  });
});
