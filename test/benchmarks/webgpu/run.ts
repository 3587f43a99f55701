// Times the shaders made from kernels.cpp beside shaders written directly in WGSL, on one device and the same buffers.
//
//   npm run build && npx tsx test/benchmarks/webgpu/run.ts [--as-gpu]
//
// With --as-gpu, a software adapter gets the shaders that a GPU would.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { connectDawn } from '../../../runtime/platform/node/dawn-transport';
import type { BufferSpan, GpuCommand, GpuReply, GpuTransport } from '../../../runtime/platform/gpu/protocol';
import '../../support/machine';
import { runProgram } from '../../support/run-program';

const KERNELS = [
  { name: 'vector-add', groups: [8192, 1, 1] },
  { name: 'tiled-matmul', groups: [16, 16, 1] },
  { name: 'convolution', groups: [32, 32, 1] },
  { name: 'reduction', groups: [1024, 1, 1] },
] as const;
const ROUNDS = 31;

/** Runs the program, and keeps its pipelines and buffers alive. */
async function record(transport: GpuTransport) {
  const recorded: GpuCommand[] = [];
  const send: GpuTransport['send'] = (request) => {
    if (request.kind === 'open') return;
    recorded.push(...request.commands);
    transport.send({ ...request, commands: request.commands.filter(({ kind }) => kind !== 'destroy-buffer') });
  };
  const gpu = async () => ({ ...transport, send, close: () => undefined });
  const { stdout, report } = await runProgram(path.join(__dirname, 'kernels.cpp'), {
    settings: { device: 'webgpu' },
    gpu,
  });
  assert.deepEqual(report.findings, []);
  assert.ok(report.kernels.every(({ device }) => device === 'webgpu'));
  return { recorded, programMs: stdout.trim().split('\n').map(Number) };
}

async function main() {
  const dawn = await connectDawn();
  const asGpu = process.argv.includes('--as-gpu');
  const transport = asGpu ? { ...dawn, adapter: { ...dawn.adapter, software: false } } : dawn;
  const { recorded, programMs } = await record(transport);
  const finish = async (commands: GpuCommand[], read?: BufferSpan) => {
    const reply = await new Promise<GpuReply>((resolve) => {
      transport.onReply(resolve);
      transport.send({ kind: 'finish', commands, read });
    });
    assert.ok(reply.kind === 'finished', JSON.stringify(reply));
    return reply;
  };

  const { name: adapter, software } = dawn.adapter;
  console.log(`${adapter}${software ? ', a software adapter' : ''}. Least of ${ROUNDS} alternating dispatches, in ms.`);
  const compiled = recorded.filter((command) => command.kind === 'compile');
  const rows: Record<string, object> = {};
  for (const [index, { name, groups }] of KERNELS.entries()) {
    const { pipeline, writable } = compiled[index];
    const generated = recorded.filter((each) => each.kind === 'dispatch').find((each) => each.pipeline === pipeline)!;
    const direct = { ...generated, pipeline: -pipeline, groups };
    const code = readFileSync(path.join(__dirname, `${name}.wgsl`), 'utf8');
    await finish([{ kind: 'compile', pipeline: direct.pipeline, code, writable }]);

    const buffer = generated.buffers[writable.indexOf(true)];
    const { size } = recorded.filter((each) => each.kind === 'create-buffer').find((each) => each.buffer === buffer)!;
    const clear: GpuCommand = { kind: 'write', buffer, offset: 0, bytes: new Uint8Array(size) };
    const resultOf = async (dispatch: GpuCommand) =>
      (await finish([clear, dispatch], { buffer, offset: 0, size })).bytes!;
    assert.equal(Buffer.compare(await resultOf(generated), await resultOf(direct)), 0, `${name}: the results differ`);

    let [ours, theirs] = [Infinity, Infinity];
    for (let round = 0; round < ROUNDS; round++) {
      const { ms } = await finish([generated, direct]);
      [ours, theirs] = [Math.min(ours, ms[0]), Math.min(theirs, ms[1])];
    }
    const [SYCL, WGSL, ratio, wait] = [ours, theirs, ours / theirs, programMs[index]].map((each) =>
      Number(each.toFixed(2)),
    );
    rows[name] = { SYCL, WGSL, ratio, 'submit to wait': wait };
  }
  console.table(rows);
  transport.close();
}

void main();
