import { utf8Bytes, utf8Text } from './bytes';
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

/** Clang counts a line's columns in bytes of UTF-8 from 1, and a string's characters count in UTF-16 units from 0. */
export function characterAt(lineText: string, column: number): number {
  return utf8Text(utf8Bytes(lineText).subarray(0, Math.max(column - 1, 0))).length;
}
