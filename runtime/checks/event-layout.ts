// The layout of `AccessBatch.words`, for the loops that see every access. These are const enums because the bundler
// turns a module's constants into variables, which cost a load and a type check at each use.
import type { LaunchView } from '../cpu/events';

export const enum Event {
  Words = 4,
  ItemBits = 10,
  ItemMask = (1 << ItemBits) - 1,
  Wrote = 256,
}

export const enum Kind {
  Read,
  Write,
  Atomic,
  Fence,
  Barrier,
  Branch,
}

const KINDS = {
  read: Kind.Read,
  write: Kind.Write,
  atomic: Kind.Atomic,
  fence: Kind.Fence,
  barrier: Kind.Barrier,
  branch: Kind.Branch,
};

export function siteKinds({ sites }: LaunchView): Uint8Array {
  const kinds = new Uint8Array(sites.length);
  sites.forEach(({ kind }, site) => (kinds[site] = KINDS[kind]));
  return kinds;
}
