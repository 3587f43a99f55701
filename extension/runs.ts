// Starts builds and runs, each on a worker thread.
import type { BuildRequest, RunHandle, RunListener, RunReport, RunRequest } from '../runtime/session/request';
import { nodePlatform as platform } from '../runtime/platform/node/node-platform';
import { engine } from './load-engine';
import { connectGpu } from './webgpu/connector';

function stopOn(signal: AbortSignal, handle: RunHandle): Promise<RunReport> {
  signal.addEventListener('abort', () => handle.stop());
  if (signal.aborted) handle.stop();
  return handle.report;
}

export function runProgram(request: RunRequest, listener: RunListener, signal: AbortSignal): Promise<RunReport> {
  return stopOn(signal, engine().startRun(platform, { gpu: connectGpu, ...request }, listener));
}

export function buildProgram(request: BuildRequest, listener: RunListener, signal: AbortSignal): Promise<RunReport> {
  return stopOn(signal, engine().startBuild(platform, request, listener));
}
