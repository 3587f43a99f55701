import type { UnwrittenExports } from '../../runtime/compiler/abi/host-layout';

/** For a made-up host, in whose memory nothing is unwritten. */
export const NO_HOST_SHADOWS = new Proxy({} as UnwrittenExports, { get: () => () => 0 });
