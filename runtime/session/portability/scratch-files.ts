import type { HostPath } from '../../base/guest-paths';
import { attempt, type FileStatus, type OpenFile, type OpenMode, SystemError } from '../../platform/file-system';
import type { HostFiles, Platform } from '../../platform/platform';

interface Content {
  bytes: Uint8Array;
  size: number;
}

type Entry = Content | 'directory' | 'removed';

function resize(content: Content, size: number): void {
  if (size > content.bytes.length) {
    const room = attempt(() => new Uint8Array(Math.max(size, 2 * content.bytes.length)));
    if (!room) throw new SystemError('ENOSPC');
    room.set(content.bytes);
    content.bytes = room;
  }
  content.bytes.fill(0, size, content.size);
  content.size = size;
}

/** The machine's files as one run sees them. What it changes stays in memory, so the next run finds them untouched. */
export class ScratchFiles {
  readonly files: HostFiles;
  private readonly entries = new Map<HostPath, Entry>();

  constructor(private readonly platform: Platform) {
    this.files = {
      ...platform.files,
      status: (path, followLink) => this.status(path, followLink),
      find: (path) => this.find(path),
      open: (path, mode) => this.open(path, mode),
      list: (path) => this.list(path),
      makeDirectory: (path) => {
        if (this.find(path)) throw new SystemError('EEXIST');
        this.add(path, 'directory');
      },
      removeDirectory: (path) => {
        if (this.list(path).length > 0) throw new SystemError('ENOTEMPTY');
        this.entries.set(path, 'removed');
      },
      remove: (path) => {
        if (this.status(path, false).type === 'directory') throw new SystemError('EISDIR');
        this.entries.set(path, 'removed');
      },
      rename: (from, to) => this.rename(from, to),
    };
  }

  /** What each file that the run has made or changed now holds. */
  written(): Map<HostPath, Uint8Array> {
    const contents = [...this.entries].flatMap(([path, entry]) =>
      typeof entry === 'object' ? [[path, entry.bytes.subarray(0, entry.size)] as const] : [],
    );
    return new Map(contents);
  }

  private status(path: HostPath, followLink: boolean): FileStatus {
    const entry = this.entries.get(path);
    if (entry === 'removed') throw new SystemError('ENOENT');
    return entry ? this.statusOf(path, entry) : this.platform.files.status(path, followLink);
  }

  private statusOf(path: HostPath, entry: Content | 'directory'): FileStatus {
    const [type, size] = entry === 'directory' ? (['directory', 0] as const) : (['file', entry.size] as const);
    const inode = BigInt([...this.entries.keys()].indexOf(path) + 1);
    return { type, size, device: 0n, inode, modified: BigInt(Math.round(this.platform.timeOrigin)) * 1_000_000n };
  }

  private find(path: HostPath): FileStatus | undefined {
    return attempt(() => this.status(path, true));
  }

  private add(path: HostPath, entry: Entry): void {
    if (this.status(this.platform.paths.dirname(path), true).type !== 'directory') throw new SystemError('ENOTDIR');
    this.entries.set(path, entry);
  }

  private contentOf(path: HostPath): Content {
    const entry = this.entries.get(path);
    if (typeof entry === 'object') return entry;
    const bytes = new Uint8Array(this.platform.files.read(path));
    return { bytes, size: bytes.length };
  }

  private open(path: HostPath, mode: OpenMode): OpenFile {
    const changes = mode.write || mode.create || mode.truncate;
    if (!changes && !this.entries.has(path)) return this.platform.files.open(path, mode);
    const exists = this.find(path) !== undefined;
    if (exists ? mode.create && mode.exclusive : !mode.create) throw new SystemError(exists ? 'EEXIST' : 'ENOENT');
    const isKept = exists && (!mode.truncate || this.entries.has(path));
    const content = isKept ? this.contentOf(path) : { bytes: new Uint8Array(0), size: 0 };
    if (mode.truncate) resize(content, 0);
    this.add(path, content);
    return {
      read(target, position) {
        const part = content.bytes.subarray(position, Math.min(content.size, position + target.length));
        target.set(part);
        return part.length;
      },
      write(source, start, end, position) {
        if (!mode.write) throw new SystemError('EBADF');
        resize(content, Math.max(content.size, position + end - start));
        content.bytes.set(source.subarray(start, end), position);
      },
      resize: (size) => resize(content, size),
      status: () => this.statusOf(path, content),
      close: () => {},
    };
  }

  private list(folder: HostPath): ReturnType<HostFiles['list']> {
    const { files, paths } = this.platform;
    if (this.status(folder, true).type !== 'directory') throw new SystemError('ENOTDIR');
    const real = this.entries.has(folder) ? [] : files.list(folder);
    const own = [...this.entries].filter(([path, entry]) => entry !== 'removed' && paths.dirname(path) === folder);
    return [
      ...real.filter(({ name }) => !this.entries.has(paths.join(folder, name))),
      ...own.map(([path]) => ({ name: paths.basename(path), type: this.status(path, false).type })),
    ];
  }

  private rename(from: HostPath, to: HostPath): void {
    const { paths } = this.platform;
    const isFolder = this.status(from, false).type === 'directory';
    if (from === to) return;
    if (isFolder && to.startsWith(from + paths.sep)) throw new SystemError('EINVAL');
    const names = isFolder ? this.list(from) : [];
    this.add(to, isFolder ? 'directory' : this.contentOf(from));
    for (const { name } of names) this.rename(paths.join(from, name), paths.join(to, name));
    this.entries.set(from, 'removed');
  }
}
