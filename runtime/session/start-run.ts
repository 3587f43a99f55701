import type { Platform } from '../platform/platform';
import { LaunchTally } from '../engine/dispatch/launch-tally';
import { serveGpu } from '../engine/webgpu/serve-gpu';
import { inputFeed } from './input-feed';
import { EXIT_CODES } from './messages';
import { planBuild, planFolders, planSettings, RequestError } from './plan';
import type { BuildRequest, RunHandle, RunListener, RunRequest } from './request';
import { Supervisor } from './supervisor';

/** Builds and runs a program on a worker thread of its own. */
export function startRun(platform: Platform, request: RunRequest, listener: RunListener = {}): RunHandle {
  return unlessRefused(listener, () => {
    const [build, folders] = [planBuild(platform, request), planFolders(platform, request)];
    const input = platform.openChannel<Uint8Array, never>(() => {});
    const gpu = serveGpu(platform, request.gpu);
    const run = {
      ...folders,
      args: request.args ?? [],
      settings: planSettings(platform, request),
      terminal: request.terminal ?? false,
      inputChannel: input.handle,
      gpuChannel: gpu.handle,
      debugChannel: request.debugChannel,
      tally: new LaunchTally().shared,
      stopWanted: new Int32Array(new SharedArrayBuffer(4)),
      timeout: request.timeout,
    };
    if (run.settings.device !== 'cpu') gpu.connectEarly();
    const supervisor = new Supervisor(platform, listener, build, run, inputFeed(input, request.stdin));
    void supervisor.report.then(() => {
      input.close();
      gpu.close();
    });
    return supervisor;
  });
}

/** Compiles the sources and checks their kernels, on a worker thread. Unless it is to link, none needs a `main`. */
export function startBuild(platform: Platform, request: BuildRequest, listener: RunListener = {}): RunHandle {
  return unlessRefused(listener, () => new Supervisor(platform, listener, planBuild(platform, request)));
}

function unlessRefused(listener: RunListener, start: () => RunHandle): RunHandle {
  try {
    return start();
  } catch (error) {
    if (!(error instanceof RequestError)) throw error;
    const report = Promise.resolve().then(() => {
      listener.note?.(error.message);
      return { exitCode: EXIT_CODES.refused, findings: [], kernels: [], error: error.message };
    });
    return { report, stop: () => {}, flush: () => {} };
  }
}
