import {
  type FileStatus,
  type FileSystem,
  type OpenFile,
  type OpenMode,
  SystemError,
} from '../../platform/file-system';
import { MemoryFile } from '../../wasi/open-files';
import { type Contents, FilePart } from './file-part';
import { type GuestPath, isLibraryPath, joinGuestPath, LIBRARY_ROOT } from '../../base/guest-paths';
import type { GuestFiles } from './library-files';
import type { UserFiles } from './user-files';

/** Where a tool finds the results of earlier steps and leaves its own. It exists only in memory. */
export const BUILD_FOLDER = `${LIBRARY_ROOT}/build`;

function readOnlyFile(contents: Contents, inode: bigint): OpenFile {
  if (!(contents instanceof FilePart)) return new MemoryFile(contents, inode);
  const refuse = (): never => {
    throw new SystemError('EROFS');
  };
  return {
    read: (target, position) => contents.read(target, position),
    write: refuse,
    resize: refuse,
    status: () => ({ type: 'file', size: contents.length, device: 1n, inode, modified: 0n }),
    close: () => {},
  };
}

/** What one run of Clang or the linker sees: our files from memory, and the user's, which it cannot change. */
export class CompilerFiles implements FileSystem<GuestPath> {
  /** Every path of the user's that the tool asked about, whether or not something is there. */
  readonly consulted = new Set<GuestPath>();
  private readonly folders = new Set(['/', BUILD_FOLDER]);
  private readonly written = new Map<string, MemoryFile>();
  private readonly inodes = new Map<string, bigint>();

  constructor(
    private readonly trees: readonly GuestFiles[],
    private readonly userFiles?: UserFiles,
  ) {
    for (const file of trees.flatMap((tree) => [...tree.keys()])) {
      let folder = joinGuestPath(file, '..');
      for (; !this.folders.has(folder); folder = joinGuestPath(folder, '..')) this.folders.add(folder);
    }
  }

  output(file: GuestPath): Uint8Array | undefined {
    return this.written.get(file)?.bytes;
  }

  status(file: GuestPath): FileStatus {
    const found = this.find(file);
    return typeof found !== 'bigint'
      ? found.status()
      : { type: 'directory', size: 0, device: 1n, inode: found, modified: 0n };
  }

  open(file: GuestPath, mode: OpenMode): OpenFile {
    if (mode.create || mode.write) {
      if (!file.startsWith(`${BUILD_FOLDER}/`)) throw new SystemError('EROFS');
      if (mode.truncate || !this.written.has(file)) {
        this.written.set(file, new MemoryFile(new Uint8Array(0), this.inodeOf(file)));
      }
    }
    const found = this.find(file);
    if (typeof found === 'bigint') throw new SystemError('EISDIR');
    return found;
  }

  remove(file: GuestPath): void {
    if (!this.written.delete(file)) throw new SystemError('ENOENT');
  }

  rename(from: GuestPath, to: GuestPath): void {
    const file = this.written.get(from);
    if (!file) throw new SystemError('ENOENT');
    this.written.set(to, file).delete(from);
  }

  /** A file, or the inode of a directory. */
  private find(file: GuestPath): OpenFile | bigint {
    const normal = joinGuestPath(file);
    if (this.folders.has(normal)) return this.inodeOf(normal);
    if (isLibraryPath(normal)) {
      const found = this.written.get(normal) ?? this.libraryFile(normal);
      if (found) return found;
    } else {
      this.consulted.add(file);
      const entry = this.userFiles?.at(file);
      if (entry?.type === 'file') return new MemoryFile(entry.bytes, this.inodeOf(entry.identity));
      if (entry?.type === 'directory') return this.inodeOf(normal);
    }
    throw new SystemError('ENOENT');
  }

  private libraryFile(file: GuestPath): OpenFile | undefined {
    const contents = this.trees.find((tree) => tree.has(file))?.get(file);
    return contents && readOnlyFile(contents, this.inodeOf(file));
  }

  private inodeOf(identity: string): bigint {
    if (!this.inodes.has(identity)) this.inodes.set(identity, BigInt(this.inodes.size + 1));
    return this.inodes.get(identity)!;
  }
}
