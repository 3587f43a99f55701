import type { GuestPath, HostPath } from './guest-paths';

/** The user's files as the build saw them, whatever has become of them since. */
export interface Sources {
  /** The machine's own path for one that the compiler names. */
  hostPathOf(file: GuestPath): HostPath;
  /** A file that the build did not read has no lines: `#line` can name any. */
  linesOf(file: HostPath): readonly string[];
}

/** For code of our own. */
export const NO_SOURCES: Sources = { hostPathOf: (file) => file as string, linesOf: () => [] };
