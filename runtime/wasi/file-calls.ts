// The WASI preview 1 calls on descriptors and paths. Offsets are those of its structures.
import { concatenated, utf8Bytes, viewOf } from '../base/bytes';
import type { GuestPath } from '../base/guest-paths';
import type { LinearMemory } from '../base/linear-memory';
import { type FileStatus, type FileSystem, type FileType, type OpenFile, SystemError } from '../platform/file-system';

const FILE_TYPES: Record<FileType, number> = { other: 0, terminal: 2, directory: 3, file: 4, link: 7 };
const OPEN = { create: 1, directory: 2, exclusive: 4, truncate: 8 };
const RIGHTS = { read: 2n, seekAndTell: 4n | 32n, write: 64n, all: (1n << 30n) - 1n };
const APPEND = 1;
const FOLLOW_LINK = 1;
const ROOT_DESCRIPTOR = 3;
const MAX_DESCRIPTORS = 1024;

interface FileDescriptor {
  readonly file: OpenFile;
  readonly seekable: boolean;
  position: number;
  append: boolean;
}

interface DirectoryDescriptor {
  readonly directory: string;
  entries?: { name: string; type: FileType }[];
}

/** A call that returns nothing succeeds; it fails by throwing. 32-bit arguments arrive unsigned. */
export type SystemCalls = Record<string, (...parameters: never[]) => void>;

function unsupported(): never {
  throw new SystemError('ENOSYS');
}

export class FileCalls {
  private readonly descriptors = new Map<number, FileDescriptor | DirectoryDescriptor>();

  constructor(
    private readonly files: FileSystem<GuestPath>,
    streams: readonly OpenFile[],
    private readonly memory: () => LinearMemory,
  ) {
    streams.forEach((file, fd) => this.descriptors.set(fd, { file, seekable: false, position: 0, append: false }));
    this.descriptors.set(ROOT_DESCRIPTOR, { directory: '' });
  }

  closeAll(): void {
    for (const fd of [...this.descriptors.keys()]) this.close(fd);
  }

  descriptorCalls(): SystemCalls {
    return {
      fd_close: (fd: number) => this.close(fd),
      fd_sync: (fd: number) => void this.descriptor(fd),
      fd_datasync: (fd: number) => void this.descriptor(fd),
      fd_advise: (fd: number) => void this.descriptor(fd),
      fd_read: (fd: number, vectors: number, count: number, result: number) => {
        const open = this.file(fd);
        open.position += this.read(open.file, vectors, count, open.position, result);
      },
      fd_pread: (fd: number, vectors: number, count: number, offset: bigint, result: number) =>
        void this.read(this.file(fd).file, vectors, count, Number(offset), result),
      fd_write: (fd: number, vectors: number, count: number, result: number) => {
        const open = this.file(fd);
        if (open.append) open.position = open.file.status().size;
        open.position += this.write(open.file, vectors, count, open.position, result);
      },
      fd_pwrite: (fd: number, vectors: number, count: number, offset: bigint, result: number) =>
        void this.write(this.file(fd).file, vectors, count, Number(offset), result),
      fd_seek: (fd: number, offset: bigint, whence: number, result: number) => this.seek(fd, offset, whence, result),
      fd_tell: (fd: number, result: number) => this.seek(fd, 0n, 1, result),
      fd_renumber: (from: number, to: number) => {
        const moved = this.descriptor(from);
        this.close(to);
        this.descriptors.set(to, moved).delete(from);
      },
      fd_fdstat_get: (fd: number, result: number) => this.describe(fd, result),
      fd_fdstat_set_flags: (fd: number, flags: number) => void (this.file(fd).append = (flags & APPEND) !== 0),
      fd_filestat_get: (fd: number, result: number) => {
        const open = this.descriptor(fd);
        this.putStatus('file' in open ? open.file.status() : this.files.status(`${open.directory}/`, true), result);
      },
      fd_filestat_set_size: (fd: number, size: bigint) => this.file(fd).file.resize(Number(size)),
      fd_prestat_get: (fd: number, result: number) => {
        if (fd !== ROOT_DESCRIPTOR) throw new SystemError('EBADF');
        this.memory().view.setUint32(result, 0, true);
        this.memory().view.setUint32(result + 4, '/'.length, true);
      },
      fd_prestat_dir_name: (_fd: number, name: number) => this.memory().bytes.set(utf8Bytes('/'), name),
      fd_readdir: (fd: number, buffer: number, size: number, cookie: bigint, result: number) =>
        this.putBytes(this.directoryEntries(fd, Number(cookie), size), buffer, size, result),
    };
  }

  pathCalls(): SystemCalls {
    const { files } = this;
    const onPath =
      (operation: (path: string) => void = unsupported) =>
      (fd: number, name: number, length: number) =>
        operation.call(files, this.path(fd, name, length));
    return {
      path_open: (
        fd: number,
        _lookup: number,
        name: number,
        length: number,
        flags: number,
        rights: bigint,
        _inheritedRights: bigint,
        fdFlags: number,
        result: number,
      ) => this.open(this.path(fd, name, length), flags, rights, fdFlags, result),
      path_filestat_get: (fd: number, lookup: number, name: number, length: number, result: number) =>
        this.putStatus(files.status(this.path(fd, name, length), (lookup & FOLLOW_LINK) !== 0), result),
      path_readlink: (fd: number, name: number, length: number, buffer: number, size: number, result: number) => {
        if (!files.readLink) throw new SystemError('EINVAL');
        this.putBytes(utf8Bytes(files.readLink(this.path(fd, name, length))), buffer, size, result);
      },
      path_create_directory: onPath(files.makeDirectory),
      path_remove_directory: onPath(files.removeDirectory),
      path_unlink_file: onPath(files.remove),
      path_rename: (fd: number, name: number, length: number, toFd: number, toName: number, toLength: number) =>
        (files.rename ?? unsupported).call(files, this.path(fd, name, length), this.path(toFd, toName, toLength)),
    };
  }

  private descriptor(fd: number): FileDescriptor | DirectoryDescriptor {
    const open = this.descriptors.get(fd);
    if (!open) throw new SystemError('EBADF');
    return open;
  }

  private file(fd: number): FileDescriptor {
    const open = this.descriptor(fd);
    if ('directory' in open) throw new SystemError('EISDIR');
    return open;
  }

  private directory(fd: number): DirectoryDescriptor {
    const open = this.descriptor(fd);
    if ('file' in open) throw new SystemError('ENOTDIR');
    return open;
  }

  private path(fd: number, name: number, length: number): string {
    return `${this.directory(fd).directory}/${new TextDecoder().decode(this.span(name, length))}`;
  }

  private span(address: number, length: number): Uint8Array {
    const { bytes } = this.memory();
    if (address + length > bytes.length) throw new SystemError('EFAULT');
    return bytes.subarray(address, address + length);
  }

  private spans(vectors: number, count: number): Uint8Array[] {
    const { view } = this.memory();
    const spans: Uint8Array[] = [];
    for (let vector = vectors; vector < vectors + count * 8; vector += 8) {
      const length = view.getUint32(vector + 4, true);
      if (length > 0) spans.push(this.span(view.getUint32(vector, true), length));
    }
    return spans;
  }

  private open(path: string, flags: number, rights: bigint, fdFlags: number, result: number): void {
    let fd = ROOT_DESCRIPTOR + 1;
    while (this.descriptors.has(fd)) fd++;
    if (fd >= MAX_DESCRIPTORS) throw new SystemError('EMFILE');
    const mode = {
      read: (rights & RIGHTS.read) !== 0n,
      write: (rights & RIGHTS.write) !== 0n,
      create: (flags & OPEN.create) !== 0,
      exclusive: (flags & OPEN.exclusive) !== 0,
      truncate: (flags & OPEN.truncate) !== 0,
    };
    if (!mode.write && !mode.create && this.files.status(path, true).type === 'directory') {
      this.descriptors.set(fd, { directory: path });
    } else {
      if (flags & OPEN.directory) throw new SystemError('ENOTDIR');
      const file = this.files.open(path, mode);
      this.descriptors.set(fd, { file, seekable: true, position: 0, append: (fdFlags & APPEND) !== 0 });
    }
    this.memory().view.setUint32(result, fd, true);
  }

  private close(fd: number): void {
    const open = this.descriptor(fd);
    this.descriptors.delete(fd);
    if ('file' in open) open.file.close();
  }

  private read(file: OpenFile, vectors: number, count: number, position: number, result: number): number {
    let total = 0;
    for (const span of this.spans(vectors, count)) {
      const read = file.read(span, position + total);
      total += read;
      // A second read of a stream would wait for input that the program may not need.
      if (read < span.length || file.status().type !== 'file') break;
    }
    this.memory().view.setUint32(result, total, true);
    return total;
  }

  private write(file: OpenFile, vectors: number, count: number, position: number, result: number): number {
    const { view, bytes } = this.memory();
    let total = 0;
    for (let vector = vectors; vector < vectors + count * 8; vector += 8) {
      const start = view.getUint32(vector, true);
      const end = start + view.getUint32(vector + 4, true);
      if (end > bytes.length) throw new SystemError('EFAULT');
      if (end > start) file.write(bytes, start, end, position + total);
      total += end - start;
    }
    view.setUint32(result, total, true);
    return total;
  }

  private seek(fd: number, offset: bigint, whence: number, result: number): void {
    const open = this.file(fd);
    if (!open.seekable) throw new SystemError('ESPIPE');
    const position = Number(offset) + (whence === 0 ? 0 : whence === 1 ? open.position : open.file.status().size);
    if (position < 0) throw new SystemError('EINVAL');
    open.position = position;
    this.memory().view.setBigUint64(result, BigInt(position), true);
  }

  private describe(fd: number, result: number): void {
    const open = this.descriptor(fd);
    const { view } = this.memory();
    view.setUint16(result, FILE_TYPES['file' in open ? open.file.status().type : 'directory'], true);
    view.setUint16(result + 2, 'file' in open && open.append ? APPEND : 0, true);
    view.setBigUint64(
      result + 8,
      'file' in open && !open.seekable ? RIGHTS.all & ~RIGHTS.seekAndTell : RIGHTS.all,
      true,
    );
    view.setBigUint64(result + 16, RIGHTS.all, true);
  }

  /** The entries from `first` on, as `dirent` records, until they fill `size` bytes. */
  private directoryEntries(fd: number, first: number, size: number): Uint8Array {
    const open = this.directory(fd);
    if (first === 0 || !open.entries) open.entries = this.files.list?.(`${open.directory}/`) ?? [];
    const records: Uint8Array[] = [];
    for (let index = first, total = 0; index < open.entries.length && total < size; index++) {
      const name = utf8Bytes(open.entries[index].name);
      const header = new Uint8Array(24);
      const view = viewOf(header);
      for (const at of [0, 8]) view.setBigUint64(at, BigInt(index + 1), true);
      view.setUint32(16, name.length, true);
      view.setUint8(20, FILE_TYPES[open.entries[index].type]);
      records.push(header, name);
      total += header.length + name.length;
    }
    return concatenated(records);
  }

  private putBytes(bytes: Uint8Array, buffer: number, size: number, result: number): void {
    const part = bytes.subarray(0, size);
    this.span(buffer, size).set(part);
    this.memory().view.setUint32(result, part.length, true);
  }

  private putStatus({ device, inode, type, size, modified }: FileStatus, result: number): void {
    const fields = [device, inode, BigInt(FILE_TYPES[type]), 1n, BigInt(size), modified, modified, modified];
    fields.forEach((field, index) => this.memory().view.setBigUint64(result + index * 8, field, true));
  }
}
