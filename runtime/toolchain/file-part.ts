import { closeSync, openSync, readSync } from 'node:fs';

/** A stretch of a file that ships with the product. Clang reads it straight into its own memory, which saves a copy. */
export class FilePart {
  constructor(
    private readonly file: string,
    private readonly start: number,
    readonly length: number,
  ) {}

  read(target: Uint8Array, position: number): number {
    const descriptor = openSync(this.file, 'r');
    try {
      const size = Math.max(0, Math.min(target.length, this.length - position));
      return readSync(descriptor, target, 0, size, this.start + position);
    } finally {
      closeSync(descriptor);
    }
  }
}

export type Contents = Uint8Array | FilePart;

export function bytesOf(contents: Contents): Uint8Array {
  if (!(contents instanceof FilePart)) return contents;
  const bytes = Buffer.allocUnsafe(contents.length);
  return bytes.subarray(0, contents.read(bytes, 0));
}
