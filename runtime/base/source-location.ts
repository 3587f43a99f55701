import type { HostPath } from './guest-paths';

/** A place in the user's code. `file` is an absolute path on this machine; lines and columns count from 1. */
export interface SourceLocation {
  readonly file: HostPath;
  readonly line: number;
  readonly column: number;
}

/** The last part of a path, as any system writes it. */
export function fileNameOf(file: string): string {
  return file.slice(Math.max(file.lastIndexOf('/'), file.lastIndexOf('\\')) + 1);
}
