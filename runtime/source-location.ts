/** A place in the user's code. `file` is an absolute path on this machine; lines and columns count from 1. */
export interface SourceLocation {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}
