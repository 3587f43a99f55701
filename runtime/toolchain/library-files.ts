import { closeSync, openSync, readdirSync, readFileSync, readSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { installedPath } from '../installation';
import { LIBRARY_ROOT } from './guest-paths';

export const SYSROOT = `${LIBRARY_ROOT}/usr`;
export const SYCL_INCLUDE = `${LIBRARY_ROOT}/include`;

/** Contents by guest path. */
export type FileTree = ReadonlyMap<string, Uint8Array>;
export type FileSource = Pick<FileTree, 'keys' | 'get'>;

const TAR_BLOCK = 512;

/** A file of the Clang package, whose `exports` hide it. */
export function clangPackageFile(name: 'llvm.core.wasm' | 'llvm-resources.tar'): string {
  const folders = createRequire(installedPath('package.json')).resolve.paths('@yowasp/clang') ?? [];
  const found = folders
    .map((folder) => path.join(folder, '@yowasp', 'clang', 'gen', name))
    .find((file) => statSync(file, { throwIfNoEntry: false }));
  if (!found) throw new Error('SYCL Scope is not fully installed: the package @yowasp/clang is missing.');
  return found;
}

export function clangVersion(): string {
  const manifest = path.join(clangPackageFile('llvm.core.wasm'), '..', '..', 'package.json');
  return (JSON.parse(readFileSync(manifest, 'utf8')) as { version: string }).version;
}

/** Opens the file for the length of `use`, which reads parts of it. */
function readingParts<Result>(file: string, use: (read: (start: number, size: number) => Buffer) => Result): Result {
  const descriptor = openSync(file, 'r');
  try {
    return use((start, size) => {
      const part = Buffer.allocUnsafe(size);
      return part.subarray(0, readSync(descriptor, part, 0, size, start));
    });
  } finally {
    closeSync(descriptor);
  }
}

/** The C and C++ libraries with their headers. A build needs few of them, so each is read when it is asked for. */
export function openSysroot(): FileSource {
  const archive = clangPackageFile('llvm-resources.tar');
  const members = new Map<string, [start: number, size: number]>();
  readingParts(archive, (read) => {
    for (let start = TAR_BLOCK, header = read(0, TAR_BLOCK); header[0]; header = read(start - TAR_BLOCK, TAR_BLOCK)) {
      const field = (offset: number, length: number): string =>
        header.toString('latin1', offset, offset + length).split('\0', 1)[0];
      const size = parseInt(field(124, 12), 8);
      if (field(156, 1) === '0') members.set(`${SYSROOT}/${field(0, 100)}`, [start, size]);
      start += (Math.ceil(size / TAR_BLOCK) + 1) * TAR_BLOCK;
    }
  });
  return {
    keys: () => members.keys(),
    get(file) {
      const member = members.get(file);
      return member && readingParts(archive, (read) => read(...member));
    },
  };
}

export function readSysroot(): FileTree {
  const sysroot = openSysroot();
  return new Map([...sysroot.keys()].map((file) => [file, sysroot.get(file)!]));
}

/** A folder of `runtime/`, as it appears under `guestFolder`. */
export function readShippedFolder(name: string, guestFolder = `${LIBRARY_ROOT}/${name}`): FileTree {
  const read = (folder: string, guest: string): [string, Uint8Array][] =>
    readdirSync(folder, { withFileTypes: true })
      .sort((a, b) => (a.name < b.name ? -1 : 1))
      .flatMap((entry) => {
        const [file, guestPath] = [path.join(folder, entry.name), `${guest}/${entry.name}`];
        return entry.isDirectory() ? read(file, guestPath) : [[guestPath, readFileSync(file)]];
      });
  return new Map(read(installedPath('runtime', name), guestFolder));
}

/** Our SYCL headers. `<SYCL/sycl.hpp>` is made here, as a case-blind file system cannot hold it beside `sycl/`. */
export function readSyclHeaders(): FileTree {
  const alias = Buffer.from('#include <CL/sycl.hpp>\n');
  return new Map([...readShippedFolder('include'), [`${SYCL_INCLUDE}/SYCL/sycl.hpp`, alias]]);
}
