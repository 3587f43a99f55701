import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { startBuild } from '../../runtime/session/start-run';
import { connectDawn } from '../../runtime/webgpu/dawn-transport';
import type { GpuReply } from '../../runtime/webgpu/protocol';
import { needsAdapter } from './transports';

const SNAPSHOT = path.join(__dirname, 'listed.wgsl');

describe('the WGSL listing', () => {
  // After a deliberate change, run this with UPDATE_SNAPSHOTS=1 and read the difference.
  it('matches its snapshot', async () => {
    const { wgsl } = await startBuild({ program: path.join(__dirname, 'listed.cpp'), wgsl: true }).report;
    if (process.env.UPDATE_SNAPSHOTS) writeFileSync(SNAPSHOT, wgsl as string);
    assert.equal(wgsl, readFileSync(SNAPSHOT, 'utf8'));
  });

  describe('on an adapter', () => {
    needsAdapter();

    it('is valid WGSL', async () => {
      const shaders = readFileSync(SNAPSHOT, 'utf8')
        .split(/^(?=\/\/ Kernel )/m)
        .filter((text) => text.includes('fn main'));
      assert.ok(shaders.length > 5);
      const commands = shaders.map((listed, pipeline) => {
        const code = listed.replace(/(override \w+: u32);/g, '$1 = 64;');
        const writable = [...code.matchAll(/var<storage, (\w+)>/g)].map(([, mode]) => mode === 'read_write');
        return { kind: 'compile', pipeline, code, writable } as const;
      });
      const dawn = await connectDawn();
      const reply = await new Promise<GpuReply>((resolve) => {
        dawn.onReply(resolve);
        dawn.send({ kind: 'finish', commands });
      });
      dawn.close();
      assert.equal(reply.kind, 'finished', JSON.stringify(reply));
    });
  });
});
