// Starts builds and runs, each on a worker thread. The first of them loads the toolchain.
import type { BuildRequest, RunHandle, RunListener, RunReport, RunRequest } from '../../runtime/session/request';
import type { GpuConnector } from '../../runtime/webgpu/protocol';

/** The GPU for every run and debug session. */
export const connectGpu: GpuConnector = async () => (await import('../webgpu/connector')).connectGpu();

function stopOn(signal: AbortSignal, handle: RunHandle): Promise<RunReport> {
  signal.addEventListener('abort', () => handle.stop());
  if (signal.aborted) handle.stop();
  return handle.report;
}

export async function runProgram(request: RunRequest, listener: RunListener, signal: AbortSignal): Promise<RunReport> {
  const { startRun } = await import('../../runtime/session/start-run');
  return stopOn(signal, startRun({ gpu: connectGpu, ...request }, listener));
}

export async function buildProgram(
  request: BuildRequest,
  listener: RunListener,
  signal: AbortSignal,
): Promise<RunReport> {
  const { startBuild } = await import('../../runtime/session/start-run');
  return stopOn(signal, startBuild(request, listener));
}
