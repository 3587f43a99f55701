import { existsSync } from 'node:fs';
import path from 'node:path';

function findRoot(folder: string): string {
  if (existsSync(path.join(folder, 'package.json'))) return folder;
  const parent = path.dirname(folder);
  if (parent === folder) throw new Error('SYCL Scope is not fully installed: its package.json is missing.');
  return findRoot(parent);
}

/** A file that ships with the product, in a checkout, an npm package and a VSIX alike. */
export function installedPath(...parts: string[]): string {
  return path.join(findRoot(__dirname), ...parts);
}
