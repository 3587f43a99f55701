import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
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

/** Looks where Node would, since a package's `exports` may hide its files. */
export function packageFolder(name: string): string {
  const folders = createRequire(installedPath('package.json')).resolve.paths(name) ?? [];
  const found = folders.map((folder) => path.join(folder, name)).find((folder) => existsSync(folder));
  if (!found) throw new Error(`SYCL Scope is not fully installed: the package ${name} is missing.`);
  return found;
}
