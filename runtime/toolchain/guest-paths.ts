// Clang and the user's program see POSIX paths, whatever the machine.

/** The sysroot and our headers are mounted here. Code from this folder is library code, hidden from the user. */
export const LIBRARY_ROOT = '/.syclscope';

export function isLibraryPath(guestPath: string): boolean {
  return guestPath.startsWith(`${LIBRARY_ROOT}/`);
}

/** `c:\work\a.cpp` becomes `/C:/work/a.cpp`, and `\\server\share` becomes `/UNC:/server/share`. */
export function toGuestPath(hostPath: string, platform: string = process.platform): string {
  if (platform !== 'win32') return hostPath;
  return hostPath
    .replaceAll('\\', '/')
    .replace(/^\/(?=\/)/, '/UNC:')
    .replace(/^[a-z]:/i, (drive) => `/${drive.toUpperCase()}`);
}

export function toHostPath(guestPath: string, platform: string = process.platform): string {
  if (platform !== 'win32') return guestPath;
  return guestPath
    .replace(/^\/UNC:/, '/')
    .replace(/^\/(?=[a-z]:)/i, '')
    .replaceAll('/', '\\');
}

/** Clang and the C library take `C:\data` for a relative path, and put a folder before it. */
export function hostPathOf(guestPath: string, platform: string = process.platform): string {
  return toHostPath(platform === 'win32' ? guestPath.replace(/^.*(?=\/[a-z]:[\\/])/i, '') : guestPath, platform);
}
