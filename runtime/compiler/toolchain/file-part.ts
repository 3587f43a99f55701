import type { HostPath } from '../../base/guest-paths';
import type { HostFiles } from '../../platform/platform';

export const READING = { read: true, write: false, create: false, exclusive: false, truncate: false };

/** A stretch of a file that ships with the product. Clang reads it straight into its own memory, which saves a copy. */
export class FilePart {
  constructor(
    private readonly files: HostFiles,
    private readonly file: HostPath,
    private readonly start: number,
    readonly length: number,
  ) {}

  read(target: Uint8Array, position: number): number {
    const open = this.files.open(this.file, READING);
    try {
      return open.read(target.subarray(0, Math.max(0, this.length - position)), this.start + position);
    } finally {
      open.close();
    }
  }
}

export type Contents = Uint8Array | FilePart;

export function bytesOf(contents: Contents): Uint8Array {
  if (!(contents instanceof FilePart)) return contents;
  const bytes = new Uint8Array(contents.length);
  return bytes.subarray(0, contents.read(bytes, 0));
}
