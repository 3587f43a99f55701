import { latin1Text, utf8Bytes, utf8Text } from '../../base/bytes';
import type { Platform } from '../../platform/platform';
import { abiHeader } from '../abi/headers';
import { openPack } from './file-pack';
import { bytesOf, type Contents, FilePart, READING } from './file-part';
import { type HostPath, LIBRARY_ROOT } from '../../base/guest-paths';

export const SYSROOT = `${LIBRARY_ROOT}/usr`;
export const SYCL_INCLUDE = `${LIBRARY_ROOT}/include`;

/** The shipped C library's headers, with Clang's own. */
export const C_FOLDERS = [`${SYSROOT}/include`, `${SYSROOT}/include/wasm32-wasip1`];
export const CPP_FOLDER = `${SYSROOT}/include/c++/v1`;
/** Holds those of the C headers that differ for 64-bit code. */
export const LP64_FOLDER = `${SYSROOT}/include/lp64`;
export const STANDARD_FOLDERS = [CPP_FOLDER, C_FOLDERS[0], LP64_FOLDER, C_FOLDERS[1]];
/** Holds the object files of the C++ library. */
export const CPP_OBJECTS = `${SYSROOT}/lib/c++`;

/** Contents by guest path. */
export type FileTree = ReadonlyMap<string, Uint8Array>;
/** The same, where some may not have been read yet. */
export type GuestFiles = ReadonlyMap<string, Contents>;

const CLANG_PACKAGE = '@yowasp/clang';
const TAR_BLOCK = 512;

export function clangPackageFile(platform: Platform, name: 'llvm.core.wasm' | 'llvm-resources.tar'): HostPath {
  return platform.paths.join(platform.packageFolder(CLANG_PACKAGE), 'gen', name);
}

export function clangVersion({ files, paths, packageFolder }: Platform): string {
  const manifest = files.read(paths.join(packageFolder(CLANG_PACKAGE), 'package.json'));
  return (JSON.parse(utf8Text(manifest)) as { version: string }).version;
}

/** The libraries and headers that come with Clang. A build needs few of them, so each is read when it is asked for. */
export function openClangFiles(platform: Platform): GuestFiles {
  const archive = clangPackageFile(platform, 'llvm-resources.tar');
  const members = new Map<string, FilePart>();
  const header = new Uint8Array(TAR_BLOCK);
  const field = (start: number, size: number): string =>
    latin1Text(header.subarray(start, start + size)).split('\0', 1)[0];
  const opened = platform.files.open(archive, READING);
  for (let at = 0; opened.read(header, at) > 0 && header[0] !== 0;) {
    const size = parseInt(field(124, 12), 8);
    if (field(156, 1) === '0')
      members.set(`${SYSROOT}/${field(0, 100)}`, new FilePart(platform.files, archive, at + TAR_BLOCK, size));
    at += (Math.ceil(size / TAR_BLOCK) + 1) * TAR_BLOCK;
  }
  opened.close();
  return members;
}

/** What the product's own build has added to those: the C++ library, and the C headers for 64-bit code. */
export function standardLibraryFile(platform: Platform): HostPath {
  return platform.installedPath('dist', 'standard-library.pack');
}

/** Clang's files, with `additions` in place of its C++ library, which is for 32-bit code. */
export function openSysroot(
  platform: Platform,
  additions: GuestFiles = openPack(platform, standardLibraryFile(platform)),
): GuestFiles {
  return new Map([...[...openClangFiles(platform)].filter(([file]) => !file.includes('c++')), ...additions]);
}

export function readSysroot(platform: Platform): FileTree {
  return new Map([...openSysroot(platform)].map(([file, contents]) => [file, bytesOf(contents)]));
}

/** A folder of `runtime/cpp/`. */
export function readShippedFolder(platform: Platform, name: string): FileTree {
  return readFolder(platform, platform.installedPath('runtime', 'cpp', name), `${LIBRARY_ROOT}/${name}`);
}

export function readFolder({ files, paths }: Platform, hostFolder: HostPath, guestFolder: string): FileTree {
  const read = (folder: string, guest: string): [string, Uint8Array][] =>
    files
      .list(folder)
      .sort((a, b) => (a.name < b.name ? -1 : 1))
      .flatMap((entry) => {
        const [file, guestPath] = [paths.join(folder, entry.name), `${guest}/${entry.name}`];
        return entry.type === 'directory' ? read(file, guestPath) : [[guestPath, files.read(file)]];
      });
  return new Map(read(hostFolder, guestFolder));
}

/** Our SYCL headers. `<SYCL/sycl.hpp>` is made here, as a case-blind file system cannot hold it beside `sycl/`. */
export function readSyclHeaders(platform: Platform): FileTree {
  const alias = utf8Bytes('#include <CL/sycl.hpp>\n');
  return new Map([
    ...readShippedFolder(platform, 'include'),
    abiHeader('include'),
    [`${SYCL_INCLUDE}/SYCL/sycl.hpp`, alias],
  ]);
}
