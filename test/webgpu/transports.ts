import { connectDawn } from '../../runtime/webgpu/dawn-transport';
import type { GpuConnector, GpuRequest, GpuTransport } from '../../runtime/webgpu/protocol';
import { skipWithout } from '../vscode/browser';

let adapterFound: Promise<boolean> | undefined;

/** Call this in a `describe` whose tests need Dawn. */
export function needsAdapter(): void {
  before(async function () {
    adapterFound ??= connectDawn().then(
      (transport) => (transport.close(), true),
      () => false,
    );
    if (!(await adapterFound)) skipWithout(this, "a WebGPU adapter: a GPU, or Chromium's SwiftShader");
  });
}

/** Dawn, saying that it is no software adapter, so that it gets the shaders that a GPU would. */
export const dawnAsGpu: GpuConnector = async () => {
  const dawn = await connectDawn();
  return { ...dawn, adapter: { ...dawn.adapter, software: false } };
};

/** Dawn, with each request passing through `intercept` on its way there. */
export function dawnThrough(intercept: (request: GpuRequest, dawn: GpuTransport) => GpuRequest): GpuConnector {
  return async () => {
    const dawn = await connectDawn();
    return { ...dawn, send: (request) => dawn.send(intercept(request, dawn)) };
  };
}
