import { type GuestPath, type HostPath, hostPathOf, toGuestPath } from '../base/guest-paths';
import {
  attempt,
  type FileStatus,
  type FileSystem,
  type FileType,
  type OpenFile,
  type OpenMode,
  SystemError,
} from '../platform/file-system';
import { isWithin } from '../platform/host-files';
import type { HostFiles, HostPaths, Platform } from '../platform/platform';
import { streamFile } from './open-files';

const NULL_DEVICE = '/dev/null';
const MAX_LINKS = 40;

/**
 * This machine's files, as far as they lie in the allowed folders once `..` and links are resolved. The program
 * cannot make links, so it cannot change what a path means between the check and its use.
 */
export class Sandbox implements FileSystem<GuestPath> {
  private readonly files: HostFiles;
  private readonly paths: HostPaths;
  private readonly folders: readonly HostPath[];
  private readonly workingFolder: HostPath;

  constructor(
    { files, paths }: Platform,
    allowedFolders: readonly HostPath[],
    workingFolder: HostPath,
    private readonly refused: (file: HostPath) => void,
  ) {
    [this.files, this.paths] = [files, paths];
    this.folders = allowedFolders.map((folder) => this.resolveLinks(folder, true));
    this.workingFolder = this.resolveLinks(workingFolder, true);
  }

  get guestWorkingFolder(): GuestPath {
    return toGuestPath(this.workingFolder, this.paths);
  }

  status(file: GuestPath, followLink: boolean): FileStatus {
    return file === NULL_DEVICE ? streamFile().status() : this.files.status(this.visible(file, followLink), false);
  }

  readLink(file: GuestPath): GuestPath {
    return toGuestPath(this.files.readLink(this.visible(file, false)), this.paths);
  }

  open(file: GuestPath, mode: OpenMode): OpenFile {
    if (file === NULL_DEVICE) return streamFile();
    const target = this.allowed(file, true);
    // Opening a pipe or a device can block the worker where nothing can end it.
    const type = this.files.find(target)?.type ?? 'file';
    if (type !== 'file') throw new SystemError(type === 'directory' ? 'EISDIR' : 'EACCES');
    return this.files.open(target, mode);
  }

  list(folder: GuestPath): { name: string; type: FileType }[] {
    return this.files.list(this.allowed(folder, true));
  }

  makeDirectory(folder: GuestPath): void {
    this.files.makeDirectory(this.allowed(folder, false));
  }

  removeDirectory(folder: GuestPath): void {
    this.files.removeDirectory(this.allowed(folder, false));
  }

  remove(file: GuestPath): void {
    this.files.remove(this.allowed(file, false));
  }

  rename(from: GuestPath, to: GuestPath): void {
    this.files.rename(this.allowed(from, false), this.allowed(to, false));
  }

  /** The folders on the way to an allowed one may be looked at, as `chdir` and `realpath` do, but not into. */
  private visible(file: GuestPath, followLink: boolean): HostPath {
    const resolved = this.resolveLinks(hostPathOf(file, this.paths), followLink);
    const onTheWay = [...this.folders, this.workingFolder].some((folder) => isWithin(this.paths, resolved, folder));
    return onTheWay ? resolved : this.allowed(file, followLink);
  }

  private allowed(file: GuestPath, followLink: boolean): HostPath {
    const resolved = this.resolveLinks(hostPathOf(file, this.paths), followLink);
    if (this.folders.some((folder) => isWithin(this.paths, folder, resolved))) return resolved;
    this.refused(resolved);
    throw new SystemError('EACCES');
  }

  /** Where the system would end up for `file`, whose last parts need not exist. */
  private resolveLinks(file: HostPath, followLast: boolean, links = 0): HostPath {
    const { files, paths } = this;
    if (links > MAX_LINKS) throw new SystemError('ELOOP');
    const parent = paths.dirname(file);
    if (parent === file) return file;
    const resolved = paths.join(this.resolveLinks(parent, true, links), paths.basename(file));
    if (!followLast || attempt(() => files.status(resolved, false))?.type !== 'link') return resolved;
    const target = files.readLink(resolved);
    return this.resolveLinks(
      paths.isAbsolute(target) ? target : paths.dirname(resolved) + paths.sep + target,
      true,
      links + 1,
    );
  }
}
