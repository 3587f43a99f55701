import { connectDawn } from '../../../runtime/platform/node/dawn-transport';
import type { GpuConnector, GpuRequest, GpuTransport } from '../../../runtime/platform/gpu/protocol';
import { skipWithout } from '../../support/machine';

let adapterFound: Promise<boolean> | undefined;

export async function requireAdapter(test: Mocha.Context): Promise<void> {
  adapterFound ??= connectDawn().then(
    (transport) => (transport.close(), true),
    () => false,
  );
  if (await adapterFound) return;
  skipWithout(test, "a WebGPU adapter: install a GPU's driver, or Chromium for its software adapter");
}

/** Call this in a `describe` whose tests need Dawn. */
export function needsAdapter(): void {
  before(function () {
    return requireAdapter(this);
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
