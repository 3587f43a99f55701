// What each site is, as a number, for the loops that see every access.
import type { LaunchView } from '../../run/kernel-events';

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
