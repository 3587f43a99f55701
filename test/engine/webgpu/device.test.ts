import assert from 'node:assert/strict';
import path from 'node:path';
import { startRun } from '../../../runtime/session/start-run';
import { connectDawn } from '../../../runtime/platform/node/dawn-transport';
import type { GpuCommand, GpuConnector, GpuRequest } from '../../../runtime/platform/gpu/protocol';
import { nodePlatform as platform } from '../../../runtime/platform/node/node-platform';
import { runProgram } from '../../support/run-program';
import { scratchFolder } from '../../support/scratch-folder';
import { dawnThrough, needsAdapter } from './transports';

const TRAFFIC = path.join(__dirname, 'traffic.cpp');
const onWebGpu = (program: string, gpu?: GpuConnector) => runProgram(program, { settings: { device: 'webgpu' }, gpu });

function changingCommands(change: (command: GpuCommand) => GpuCommand): GpuConnector {
  return dawnThrough((request) =>
    request.kind === 'open' ? request : { ...request, commands: request.commands.map(change) },
  );
}

function changingShaders(from: string, to: string): GpuConnector {
  return changingCommands((each) => (each.kind === 'compile' ? { ...each, code: each.code.replace(from, to) } : each));
}

async function assertStops(gpu: GpuConnector, message: RegExp, hint: RegExp) {
  const { report, stdout } = await onWebGpu(TRAFFIC, gpu);
  assert.deepEqual(
    report.findings.map(({ code, file }) => [code, file]),
    [['device-error', TRAFFIC]],
  );
  assert.match(report.findings[0].message, message);
  assert.match(report.findings[0].hint!, hint);
  assert.equal(report.exitCode, 1);
  assert.equal(stdout, '');
}

describe('the WebGPU device', () => {
  needsAdapter();

  it('keeps data on the GPU, compiles each kernel once and batches its launches', async () => {
    const requests: GpuRequest[] = [];
    const { stdout, stderr, report } = await onWebGpu(
      TRAFFIC,
      dawnThrough((request) => (requests.push(request), request)),
    );
    assert.deepEqual([stdout, stderr], ['77\n84\n96\n', '']);
    assert.deepEqual(
      report.kernels.map(({ device }) => device),
      Array(13).fill('webgpu'),
    );
    const batches = requests.flatMap((request) => (request.kind === 'open' ? [] : [request.commands]));
    const all = batches.flat();
    assert.deepEqual(
      all.flatMap((each) => (each.kind === 'write' ? each.bytes.length : [])),
      [4 << 16, 4 << 16],
    );
    assert.deepEqual(
      requests.flatMap((each) => (each.kind === 'finish' && each.read?.size) || []),
      [4, 4, 4],
    );
    assert.equal(all.filter(({ kind }) => kind === 'compile').length, 2);
    const dispatches = batches.map((batch) => batch.filter(({ kind }) => kind === 'dispatch').length);
    assert.deepEqual(dispatches.filter(Boolean), [10, 1, 1, 1]);
  });

  it('runs on the CPU what it cannot run exactly, and says why once', async () => {
    const { stdout, report, notes } = await onWebGpu(path.join(__dirname, 'fallbacks.cpp'));
    assert.deepEqual(report.findings, []);
    assert.equal(stdout, '10\n22 5 33 33 10\n');
    const expected = [
      /^first: webgpu$/,
      ...Array(2).fill(/^inexact_double: it computes with double.*0\.1f is a float \(fallbacks\.cpp:16\)$/),
      /^exact_double: webgpu$/,
      /^printing: it writes to a stream/,
      /^asserting: it has an assert/,
      /^wide_maximum: it needs a 64-bit atomic/,
      /^spinning: it waits in a loop/,
      /^last_one_sums: it orders memory through an atomic/,
      /^much_local_memory: it needs 65536 bytes of local memory/,
      /^last: webgpu$/,
    ];
    assert.equal(report.kernels.length, expected.length);
    report.kernels.forEach(({ name, device, fallback }, index) =>
      assert.match(`${name}: ${fallback ?? device}`, expected[index]),
    );
    assert.equal(notes.filter((note) => note.includes('runs on the CPU because')).length, 7);
  });

  it('falls back where the adapter refuses a shader', async () => {
    const { stdout, report } = await onWebGpu(TRAFFIC, changingShaders('args.step', 'no_such_name'));
    assert.equal(stdout, '77\n84\n96\n');
    assert.match(report.kernels[0].fallback!, /^the adapter refused its shader: .*no_such_name/);
    assert.equal(report.kernels.at(-1)!.device, 'webgpu');
  });

  it('says how to get an adapter where there is none', async function () {
    if (process.platform !== 'linux') this.skip();
    const gpu = () => connectDawn({ ...process.env, VK_ICD_FILENAMES: path.join(scratchFolder(), 'none.json') });
    await assertStops(gpu, /no WebGPU adapter/, /install Chromium/);
  });

  it('stops with a clear error when the device is lost', async () => {
    const gpu = dawnThrough((request, dawn) => {
      if (request.kind === 'finish' && request.read) dawn.close();
      return request;
    });
    await assertStops(gpu, /device was lost.*SIGKILL/, /endless loop/);
  });

  it('stops with a clear error when an allocation fails', async () => {
    const gpu = changingCommands((each) => (each.kind === 'create-buffer' ? { ...each, size: 2 ** 45 } : each));
    await assertStops(gpu, /could not allocate memory/, /smaller allocations/);
  });

  it('can be stopped in an endless kernel', async () => {
    let onLost: () => void;
    const lost = new Promise<void>((resolve) => (onLost = resolve));
    const endless = changingShaders('  b[', '  while input[0] == 0 { b[0]++; }\n  b[');
    let dispatches = 0;
    const gpu: GpuConnector = async () => {
      const dawn = await endless();
      return {
        ...dawn,
        onReply: (listener) => dawn.onReply((reply) => (reply.kind === 'failed' ? onLost() : listener(reply))),
        send(request) {
          dawn.send(request);
          if (request.kind !== 'open') dispatches += request.commands.filter(({ kind }) => kind === 'dispatch').length;
          if (dispatches === 11) setTimeout(() => run.stop(), 100);
        },
      };
    };
    const run = startRun(platform, { program: TRAFFIC, settings: { device: 'webgpu' }, gpu });
    assert.equal((await run.report).stopped, true);
    await lost;
  });

  describe('in compare mode', () => {
    const compare = (gpu?: GpuConnector) =>
      runProgram(path.join(__dirname, 'compared.cpp'), { settings: { device: 'compare' }, gpu });

    it('runs a kernel on both devices, and is silent where they agree', async () => {
      const { report, notes } = await compare();
      assert.deepEqual(report.findings, []);
      assert.deepEqual(
        report.kernels.map(({ device }) => device),
        ['webgpu', 'cpu'],
      );
      assert.deepEqual(
        notes.filter((note) => note.includes('fill_cells')),
        [],
      );
    });

    it("names the first element that differs, and goes on with the CPU's results", async () => {
      const { report, stdout } = await compare(changingShaders('0.75f', '0.76f'));
      const [{ code, message }] = report.findings;
      assert.equal(code, 'device-mismatch');
      assert.equal(
        message,
        'After kernel fill_cells, `cells[0][1].weight` is 0.75 on the CPU but 0.75999999 on WebGPU',
      );
      assert.deepEqual([stdout, report.exitCode], ['-1234\n', 1]);
    });

    it('compares halves as numbers', async () => {
      const [near, far] = [
        await compare(changingShaders('1.5f', '1.501f')),
        await compare(changingShaders('1.5f', '-3f')),
      ];
      assert.deepEqual(near.report.findings, []);
      assert.match(near.notes.at(-1)!, /share` is 1\.5 on the CPU but 1\.50097656 on WebGPU, which rounding/);
      assert.match(far.report.findings[0].message, /`cells\[0\]\[0\]\.share` is 1\.5 on the CPU but -3 on WebGPU$/);
    });

    it('only notes a difference that rounding explains', async () => {
      const { report, notes } = await compare(changingShaders('0.75f', '0.7500001f'));
      assert.deepEqual(report.findings, []);
      assert.match(
        notes.at(-1)!,
        /`cells\[0\]\[1\]\.weight` is 0\.75 on the CPU but 0\.750000119 on WebGPU, which rounding/,
      );
    });
  });
});
