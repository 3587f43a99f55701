import assert from 'node:assert/strict';
import path from 'node:path';
import type { Browser } from 'playwright-core';
import { installedPath } from '../../../runtime/platform/node/installation';
import { openTransport } from '../../../runtime/platform/gpu/open-transport';
import type { GpuConnector } from '../../../runtime/platform/gpu/protocol';
import { PROGRAMS } from '../../support/marked-programs';
import { runProgram } from '../../support/run-program';
import { launchBrowser } from '../../vscode/browser';

describe("the webview's page, on Chromium's WebGPU", () => {
  let browser: Browser;
  before(async function () {
    browser = await launchBrowser(this);
  });
  after(() => browser?.close());

  function throughPage(prelude = ''): GpuConnector {
    return async () => {
      const page = await browser.newPage();
      // WebGPU needs a secure origin. Nothing listens there: the route answers.
      await page.route('**/*', (route) => route.fulfill({ contentType: 'text/html', body: '<body></body>' }));
      await page.goto('http://127.0.0.1/');
      await page.evaluate(
        `globalThis.acquireVsCodeApi = () => ({ postMessage: (reply) => toEditor(reply) }); ${prelude}`,
      );
      return openTransport((receive) => {
        const script = { path: installedPath('dist', 'gpu-page.js') };
        let sent: Promise<unknown> = page.exposeFunction('toEditor', receive).then(() => page.addScriptTag(script));
        return {
          send: (request) => void (sent = sent.then(() => page.evaluate((data) => postMessage(data), request))),
          close: () => void sent.then(() => page.close()),
        };
      });
    };
  }

  const run = (program: string, prelude?: string) =>
    runProgram(program, { settings: { device: 'webgpu' }, gpu: throughPage(prelude) });

  it('gives the results that the CPU does', async () => {
    const program = path.join(PROGRAMS, 'webgpu', 'beyond_the_limits.cpp');
    const { stdout, report } = await run(program);
    assert.deepEqual(report.findings, []);
    assert.deepEqual(new Set(report.kernels.map(({ device }) => device)), new Set(['webgpu']));
    assert.equal(stdout, (await runProgram(program)).stdout);
  });

  it('says so where the window has no WebGPU', async () => {
    const { report } = await run(path.join(__dirname, 'traffic.cpp'), 'delete Navigator.prototype.gpu;');
    assert.match(report.findings[0].message, /no WebGPU adapter.*WebGPU is not enabled/);
  });

  it('reports a device that WebGPU says is lost', async () => {
    const prelude = `const { requestDevice } = GPUAdapter.prototype;
      GPUAdapter.prototype.requestDevice = async function (options) {
        const device = await requestDevice.call(this, options);
        device.queue.submit = () => device.destroy();
        return device;
      }; undefined`;
    const { report, stdout } = await run(path.join(__dirname, 'traffic.cpp'), prelude);
    assert.match(report.findings[0].message, /device was lost/);
    assert.equal(stdout, '');
  });
});
