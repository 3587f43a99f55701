// Each program in snapshots/ has beside it the files that it compiles to. After a deliberate change, run
// `UPDATE_SNAPSHOTS=1 npx mocha test/compiler/snapshots.test.ts` and read the difference.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { KernelForm } from '../../runtime/compiler/kernel/ir';
import { IrPrinter } from '../../runtime/compiler/kernel/printer';
import { startBuild } from '../../runtime/session/start-run';
import { connectDawn } from '../../runtime/platform/node/dawn-transport';
import type { GpuReply } from '../../runtime/platform/gpu/protocol';
import { nodePlatform as platform } from '../../runtime/platform/node/node-platform';
import { needsAdapter } from '../engine/webgpu/transports';
import { programsIn } from '../support/marked-programs';
import { kernelsOf } from './kernels-of';

const FOLDER = path.join(__dirname, 'snapshots');

function compareWithSnapshot(name: string, text: string): void {
  const file = path.join(FOLDER, name);
  if (process.env.UPDATE_SNAPSHOTS) writeFileSync(file, text);
  assert.equal(text, readFileSync(file, 'utf8'));
}

/** The forms of the IR that a program's `// forms:` line names. */
function formsOf(program: string): KernelForm[] {
  return /^\/\/ forms: (.*)/m.exec(readFileSync(program, 'utf8'))![1].split(', ') as KernelForm[];
}

describe('snapshots', () => {
  const stems = programsIn(FOLDER).map((name) => path.basename(name, '.cpp'));
  for (const stem of stems) {
    const program = path.join(FOLDER, `${stem}.cpp`);
    it(`${stem}.wgsl`, async () => {
      const { wgsl } = await startBuild(platform, { program, wgsl: true }).report;
      compareWithSnapshot(`${stem}.wgsl`, wgsl as string);
    });
    for (const form of formsOf(program)) {
      it(`${stem}.${form}.ir`, () => {
        const kernels = kernelsOf(program).all.filter(({ location }) => location);
        const texts = kernels.map((kernel) => `; ${kernel.name}\n${new IrPrinter(kernel.lower(form)).text()}`);
        compareWithSnapshot(`${stem}.${form}.ir`, texts.join('\n'));
      });
    }
  }

  describe('on an adapter', () => {
    needsAdapter();

    it('are valid WGSL', async () => {
      const shaders = stems
        .flatMap((stem) => readFileSync(path.join(FOLDER, `${stem}.wgsl`), 'utf8').split(/^(?=\/\/ Kernel )/m))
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
