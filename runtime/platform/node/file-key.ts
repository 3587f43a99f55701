import { realpathSync } from 'node:fs';
import path from 'node:path';
import { attempt } from '../file-system';

/** One spelling for a file, whatever links, slashes or letter case led to it. */
export function fileKey(file: string, platform: string = process.platform): string {
  // A file that has gone is still known by its path.
  const real = attempt(() => realpathSync.native(file)) ?? file;
  if (platform !== 'win32') return path.posix.normalize(real);
  // A long path starts with \\?\, and the path of a URI with a slash before the drive.
  const plain = real
    .replaceAll('/', '\\')
    .replace(/^\\\\\?\\UNC\\/i, '\\\\')
    .replace(/^(\\\\\?)?\\(?=[a-z]:)/i, '');
  return path.win32.normalize(plain).toLowerCase();
}
