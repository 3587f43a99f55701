import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import {
  readSyclHeaders,
  readSysroot,
  STANDARD_FOLDERS,
  SYCL_INCLUDE,
  SYSROOT,
} from '../../runtime/compiler/toolchain/library-files';
import { nodePlatform as platform } from '../../runtime/platform/node/node-platform';
import type { HeaderFolders } from './header-settings';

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
  rmSync(sycl, { recursive: true, force: true });
  for (const [name, bytes] of readSyclHeaders(platform)) {
    const file = path.join(sycl, name.slice(SYCL_INCLUDE.length));
    // Where names ignore case, `SYCL/sycl.hpp` must not replace `sycl/sycl.hpp`.
    if (!existsSync(file)) write(file, bytes);
  }
  if (!withStandardLibrary) return { sycl, libraries: [] };

  const sysroot = path.join(folder, 'sysroot');
  for (const [name, bytes] of readSysroot(platform)) {
    if (name.startsWith(`${SYSROOT}/include/`)) write(path.join(sysroot, name.slice(SYSROOT.length)), bytes);
  }
  return { sycl, libraries: STANDARD_FOLDERS.map((name) => path.join(sysroot, name.slice(SYSROOT.length))) };
}
