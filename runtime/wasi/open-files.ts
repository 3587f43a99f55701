import { type FileStatus, type OpenFile, SystemError } from '../platform/file-system';

/** Up to this many bytes, a loop is faster than making a view. */
const SHORT_WRITE = 64;

/** A file in memory. Its modification time is constant, so that compiler output depends on contents alone. */
export class MemoryFile implements OpenFile {
  private size: number;

  constructor(
    private storage: Uint8Array,
    private readonly inode: bigint,
  ) {
    this.size = storage.length;
  }

  get bytes(): Uint8Array {
    return this.storage.subarray(0, this.size);
  }

  read(target: Uint8Array, position: number): number {
    const part = this.bytes.subarray(position, position + target.length);
    target.set(part);
    return part.length;
  }

  write(source: Uint8Array, start: number, end: number, position: number): void {
    this.resize(Math.max(this.size, position + end - start));
    const { storage } = this;
    if (end - start > SHORT_WRITE) storage.set(source.subarray(start, end), position);
    else while (start < end) storage[position++] = source[start++];
  }

  resize(size: number): void {
    if (size > this.storage.length) {
      const larger = new Uint8Array(Math.max(size, this.storage.length * 2));
      larger.set(this.bytes);
      this.storage = larger;
    }
    if (size < this.size) this.storage.fill(0, size, this.size);
    this.size = size;
  }

  status(): FileStatus {
    return { type: 'file', size: this.size, device: 1n, inode: this.inode, modified: 0n };
  }

  close(): void {}
}

export interface StreamEnds {
  /** Fills the start of `target` and returns how much that is; 0 at the end of the input. */
  read?(target: Uint8Array): number;
  /** `bytes` is valid only during the call. */
  write?(bytes: Uint8Array): void;
  readonly terminal?: boolean;
}

/** Standard input, output or error. Without ends it acts as `/dev/null`. */
export function streamFile(ends: StreamEnds = {}): OpenFile {
  return {
    read: (target) => ends.read?.(target) ?? 0,
    write: (source, start, end) => ends.write?.(source.subarray(start, end)),
    resize: () => {
      throw new SystemError('EINVAL');
    },
    status: () => ({ type: ends.terminal ? 'terminal' : 'other', size: 0, device: 0n, inode: 0n, modified: 0n }),
    close: () => {},
  };
}
