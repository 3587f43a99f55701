// Clang and the user's program see POSIX paths, whatever the machine. Neither kind of path can be passed for the other.

/** As the machine spells it. */
export type HostPath = string & { readonly side?: 'host' };
/** As Clang and the user's program see it. */
export type GuestPath = string & { readonly side?: 'guest' };

/** All that decides how a machine spells its paths. */
export interface PathStyle {
  readonly sep: string;
}

/** The sysroot and our headers are mounted here. Code from this folder is library code, hidden from the user. */
export const LIBRARY_ROOT: GuestPath = '/.syclscope';

export function isLibraryPath(file: GuestPath): boolean {
  return file.startsWith(`${LIBRARY_ROOT}/`);
}

/** The parts as one absolute path, without `.` and `..`. */
export function joinGuestPath(...parts: readonly GuestPath[]): GuestPath {
  const names: string[] = [];
  for (const name of parts.join('/').split('/')) {
    if (name === '..') names.pop();
    else if (name !== '' && name !== '.') names.push(name);
  }
  return `/${names.join('/')}`;
}

/** `c:\work\a.cpp` becomes `/C:/work/a.cpp`, and `\\server\share` becomes `/UNC:/server/share`. */
export function toGuestPath(file: HostPath, { sep }: PathStyle): GuestPath {
  if (sep === '/') return file as string;
  return file
    .replaceAll('\\', '/')
    .replace(/^\/(?=\/)/, '/UNC:')
    .replace(/^[a-z]:/i, (drive) => `/${drive.toUpperCase()}`);
}

export function toHostPath(file: GuestPath, { sep }: PathStyle): HostPath {
  if (sep === '/') return file as string;
  return file
    .replace(/^\/UNC:/, '/')
    .replace(/^\/(?=[a-z]:)/i, '')
    .replaceAll('/', '\\');
}

/** Clang and the C library take `C:\data` for a relative path, and put a folder before it. */
export function hostPathOf(file: GuestPath, style: PathStyle): HostPath {
  return toHostPath(style.sep === '/' ? file : file.replace(/^.*(?=\/[a-z]:[\\/])/i, ''), style);
}
