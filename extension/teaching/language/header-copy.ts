import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { readShippedFolder, readSysroot, SYSROOT } from '../../../runtime/toolchain/library-files';
import type { HeaderFolders } from './header-settings';

const STANDARD_FOLDERS = ['include/c++/v1', 'include', 'include/wasm32-wasip1'];

export function hasCppCompiler(): boolean {
  const names = ['c++', 'g++', 'clang++', 'cl'].map((name) => (process.platform === 'win32' ? `${name}.exe` : name));
  const folders = (process.env.PATH ?? '').split(path.delimiter).filter(Boolean);
  return folders.some((folder) => names.some((name) => existsSync(path.join(folder, name))));
}

function write(file: string, contents: string | Uint8Array): void {
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, contents);
}

/** Copies the headers to a folder that keeps its name when the extension is updated. */
export function copyHeaders(folder: string, withStandardLibrary: boolean): HeaderFolders {
  const sycl = path.join(folder, 'include');
  for (const [name, bytes] of readShippedFolder('include', '')) write(path.join(sycl, name), bytes);
  // Where names ignore case, this one is there already.
  const upperCase = path.join(sycl, 'SYCL', 'sycl.hpp');
  if (!existsSync(upperCase)) write(upperCase, '#include <sycl/sycl.hpp>\n');
  if (!withStandardLibrary) return { sycl, standard: [] };

  const sysroot = path.join(folder, 'sysroot');
  for (const [name, bytes] of readSysroot()) {
    if (name.startsWith(`${SYSROOT}/include/`)) write(path.join(sysroot, name.slice(SYSROOT.length)), bytes);
  }
  return { sycl, standard: STANDARD_FOLDERS.map((name) => path.join(sysroot, name)) };
}
