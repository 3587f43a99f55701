import * as fs from 'node:fs';
import path from 'node:path';
import { hostPathOf, toGuestPath } from '../toolchain/guest-paths';
import {
  type FileStatus,
  type FileSystem,
  type FileType,
  type OpenFile,
  type OpenMode,
  SystemError,
} from './file-system';
import { streamFile } from './open-files';

const NULL_DEVICE = '/dev/null';
const MAX_LINKS = 40;

/** Whether `file` is `folder` or lies under it. */
export function isWithin(folder: string, file: string, paths: path.PlatformPath = path): boolean {
  const relative = paths.relative(folder, file);
  return relative !== '..' && !relative.startsWith(`..${paths.sep}`) && !paths.isAbsolute(relative);
}

/** Where the system would end up for `file`, whose last parts need not exist. */
function resolveLinks(file: string, followLast: boolean, links = 0): string {
  if (links > MAX_LINKS) throw new SystemError('ELOOP');
  const [parent, name] = [path.dirname(file), path.basename(file)];
  if (parent === file) return file;
  const resolved = path.join(resolveLinks(parent, true, links), name);
  if (!followLast || !isLink(resolved)) return resolved;
  const target = fs.readlinkSync(resolved);
  return resolveLinks(path.isAbsolute(target) ? target : path.dirname(resolved) + path.sep + target, true, links + 1);
}

function isLink(file: string): boolean {
  try {
    return fs.lstatSync(file).isSymbolicLink();
  } catch {
    return false;
  }
}

function typeOf(entry: fs.Dirent | fs.BigIntStats): FileType {
  if (entry.isSymbolicLink()) return 'link';
  return entry.isFile() ? 'file' : entry.isDirectory() ? 'directory' : 'other';
}

function statusOf(stats: fs.BigIntStats): FileStatus {
  return {
    type: typeOf(stats),
    size: Number(stats.size),
    device: stats.dev,
    inode: stats.ino,
    modified: stats.mtimeNs,
  };
}

/**
 * This machine's files, as far as they lie in the allowed folders once `..` and links are resolved. The program
 * cannot make links, so it cannot change what a path means between the check and its use.
 */
export class Sandbox implements FileSystem {
  private readonly folders: readonly string[];
  private readonly workingFolder: string;

  constructor(
    allowedFolders: readonly string[],
    workingFolder: string,
    private readonly refused: (file: string) => void,
  ) {
    this.folders = allowedFolders.map((folder) => resolveLinks(folder, true));
    this.workingFolder = resolveLinks(workingFolder, true);
  }

  /** The working folder as the program sees it. */
  get guestWorkingFolder(): string {
    return toGuestPath(this.workingFolder);
  }

  status(file: string, followLink: boolean): FileStatus {
    if (file === NULL_DEVICE) return streamFile().status();
    return statusOf(fs.lstatSync(this.visible(file, followLink), { bigint: true }));
  }

  readLink(file: string): string {
    return toGuestPath(fs.readlinkSync(this.visible(file, false)));
  }

  open(file: string, mode: OpenMode): OpenFile {
    if (file === NULL_DEVICE) return streamFile();
    const { O_RDONLY, O_WRONLY, O_RDWR, O_CREAT, O_EXCL, O_TRUNC } = fs.constants;
    const target = this.allowed(file, true);
    // Opening a pipe or a device can block the worker where nothing can end it.
    const existing = fs.statSync(target, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) throw new SystemError(existing.isDirectory() ? 'EISDIR' : 'EACCES');
    const access = mode.write ? (mode.read ? O_RDWR : O_WRONLY) : O_RDONLY;
    const flags = (mode.create ? O_CREAT : 0) | (mode.exclusive ? O_EXCL : 0) | (mode.truncate ? O_TRUNC : 0);
    const fd = fs.openSync(target, access | flags);
    return {
      read: (bytes, position) => fs.readSync(fd, bytes, 0, bytes.length, position),
      write(bytes, start, end, position) {
        for (let next = start; next < end;) next += fs.writeSync(fd, bytes, next, end - next, position + next - start);
      },
      resize: (size) => fs.ftruncateSync(fd, size),
      status: () => statusOf(fs.fstatSync(fd, { bigint: true })),
      close: () => fs.closeSync(fd),
    };
  }

  list(folder: string): { name: string; type: FileType }[] {
    const entries = fs.readdirSync(this.allowed(folder, true), { withFileTypes: true });
    return entries.map((entry) => ({ name: entry.name, type: typeOf(entry) }));
  }

  makeDirectory(folder: string): void {
    fs.mkdirSync(this.allowed(folder, false));
  }

  removeDirectory(folder: string): void {
    fs.rmdirSync(this.allowed(folder, false));
  }

  remove(file: string): void {
    fs.unlinkSync(this.allowed(file, false));
  }

  rename(from: string, to: string): void {
    fs.renameSync(this.allowed(from, false), this.allowed(to, false));
  }

  /** The folders on the way to an allowed one may be looked at, as `chdir` and `realpath` do, but not into. */
  private visible(file: string, followLink: boolean): string {
    const resolved = resolveLinks(hostPathOf(file), followLink);
    const onTheWay = [...this.folders, this.workingFolder].some((folder) => isWithin(resolved, folder));
    return onTheWay ? resolved : this.allowed(file, followLink);
  }

  private allowed(file: string, followLink: boolean): string {
    const resolved = resolveLinks(hostPathOf(file), followLink);
    if (this.folders.some((folder) => isWithin(folder, resolved))) return resolved;
    this.refused(resolved);
    throw new SystemError('EACCES');
  }
}
