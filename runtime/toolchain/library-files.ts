import { closeSync, openSync, readdirSync, readFileSync, readSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { installedPath } from '../installation';
import { bytesOf, type Contents, FilePart } from './file-part';
import { LIBRARY_ROOT } from './guest-paths';

export const SYSROOT = `${LIBRARY_ROOT}/usr`;
export const SYCL_INCLUDE = `${LIBRARY_ROOT}/include`;

/** Contents by guest path. */
export type FileTree = ReadonlyMap<string, Uint8Array>;
/** The same, where some may not have been read yet. */
export type GuestFiles = ReadonlyMap<string, Contents>;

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

/** The C and C++ libraries with their headers. A build needs few of them, so each is read when it is asked for. */
export function openSysroot(): GuestFiles {
  const archive = clangPackageFile('llvm-resources.tar');
  const members = new Map<string, FilePart>();
  const header = Buffer.alloc(TAR_BLOCK);
  const field = (start: number, size: number): string =>
    header.toString('latin1', start, start + size).split('\0', 1)[0];
  const descriptor = openSync(archive, 'r');
  for (let at = 0; readSync(descriptor, header, 0, TAR_BLOCK, at) > 0 && header[0] !== 0;) {
    const size = parseInt(field(124, 12), 8);
    if (field(156, 1) === '0') members.set(`${SYSROOT}/${field(0, 100)}`, new FilePart(archive, at + TAR_BLOCK, size));
    at += (Math.ceil(size / TAR_BLOCK) + 1) * TAR_BLOCK;
  }
  closeSync(descriptor);
  return members;
}

export function readSysroot(): FileTree {
  return new Map([...openSysroot()].map(([file, contents]) => [file, bytesOf(contents)]));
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
