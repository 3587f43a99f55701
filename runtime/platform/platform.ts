import type { HostPath } from '../base/guest-paths';
import type { Threads } from './channel';
import type { FileStatus, FileSystem } from './file-system';
import type { GpuConnector } from './gpu/protocol';

export interface HostPaths {
  readonly sep: string;
  join(...parts: HostPath[]): HostPath;
  resolve(...parts: HostPath[]): HostPath;
  relative(from: HostPath, to: HostPath): HostPath;
  dirname(path: HostPath): HostPath;
  basename(path: HostPath): string;
  isAbsolute(path: HostPath): boolean;
  parse(path: HostPath): { readonly root: string; readonly name: string };
}

export interface HostFiles extends Required<FileSystem<HostPath>> {
  /** Follows links. Nothing where there is nothing to be seen. */
  find(path: HostPath): FileStatus | undefined;
  isReadable(path: HostPath): boolean;
  realPath(path: HostPath): HostPath;
  read(file: HostPath): Uint8Array;
  /** Fails if there is such a file already. */
  create(file: HostPath, ...parts: (string | Uint8Array)[]): void;
  touch(file: HostPath): void;
  makeDirectories(folder: HostPath): void;
  /** A new, empty folder, which `removeAll` should take away again. */
  makeScratchFolder(): HostPath;
  removeAll(path: HostPath): void;
}

/** Four bytes for each pixel. */
export interface Picture {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array;
}

/** All that the runtime needs of the machine. An entry point chooses one, and passes it down. */
export interface Platform extends Threads {
  readonly paths: HostPaths;
  readonly files: HostFiles;
  readonly environment: Readonly<Record<string, string | undefined>>;
  readonly connectGpu: GpuConnector;
  /** Milliseconds since 1970, at the moment when `now` was 0. */
  readonly timeOrigin: number;
  /** Milliseconds on a clock that never goes back. */
  now(): number;
  /** Milliseconds for which all threads together have had a processor. */
  processorTime(): number;
  fillRandom(bytes: Uint8Array): void;
  /** SHA-256 of the parts and their lengths, in hexadecimal. */
  digestOf(...parts: (string | Uint8Array)[]): string;
  decodePng(file: Uint8Array): Picture;
  /** One spelling for a file, whatever links, slashes or letter case led to it. */
  fileKey(file: HostPath): string;
  cacheFolder(): HostPath;
  /** A file that ships with the product. */
  installedPath(...parts: string[]): HostPath;
  /** The folder of a package that ships with the product. */
  packageFolder(name: string): HostPath;
  /** Compiles a large module of which little will run, and that only briefly. */
  compileLazily(bytes: Uint8Array<ArrayBuffer>): WebAssembly.Module;
}
