import { serveGpu } from '../webgpu/serve-gpu';
import { InputFeed } from './input-feed';
import { EXIT_CODES } from './messages';
import { planBuild, planFolders, planSettings, RequestError } from './plan';
import type { BuildRequest, RunHandle, RunListener, RunRequest } from './request';
import { Supervisor } from './supervisor';

/** Builds and runs a program on a worker thread of its own. */
export function startRun(request: RunRequest, listener: RunListener = {}): RunHandle {
  return unlessRefused(listener, () => {
    const [build, folders] = [planBuild(request), planFolders(request)];
    const input = new InputFeed(request.stdin);
    const gpu = serveGpu(request.gpu);
    const run = {
      ...folders,
      args: request.args ?? [],
      settings: planSettings(request),
      terminal: request.terminal ?? false,
      inputChannel: input.handle,
      gpuChannel: gpu.handle,
      debugChannel: request.debugChannel,
    };
    if (run.settings.device !== 'cpu') gpu.connectEarly();
    const supervisor = new Supervisor({ build, run, listener, onInputWanted: () => input.supply() });
    void supervisor.report.then(() => {
      input.close();
      gpu.close();
    });
    return supervisor;
  });
}

/** Compiles the sources and checks their kernels, on a worker thread. Nothing is linked, so none needs a `main`. */
export function startBuild(request: BuildRequest, listener: RunListener = {}): RunHandle {
  return unlessRefused(listener, () => new Supervisor({ build: planBuild(request), listener }));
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
