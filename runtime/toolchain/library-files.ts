import { readdirSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { installedPath } from '../installation';
import { LIBRARY_ROOT } from './guest-paths';

export const SYSROOT = `${LIBRARY_ROOT}/usr`;
export const SYCL_INCLUDE = `${LIBRARY_ROOT}/include`;

/** Contents by guest path. */
export type FileTree = ReadonlyMap<string, Uint8Array>;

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

/** The C and C++ libraries with their headers. */
export function readSysroot(): FileTree {
  const archive = readFileSync(clangPackageFile('llvm-resources.tar'));
  const field = (start: number, length: number): string =>
    archive.toString('latin1', start, start + length).split('\0', 1)[0];
  const files = new Map<string, Uint8Array>();
  for (let header = 0; header < archive.length && archive[header] !== 0;) {
    const size = parseInt(field(header + 124, 12), 8);
    const start = header + TAR_BLOCK;
    const regular = field(header + 156, 1) === '0';
    if (regular) files.set(`${SYSROOT}/${field(header, 100)}`, archive.subarray(start, start + size));
    header = start + Math.ceil(size / TAR_BLOCK) * TAR_BLOCK;
  }
  return files;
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
