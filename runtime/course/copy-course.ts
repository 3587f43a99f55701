import { lstatSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { installedPath } from '../installation';

export interface CopyResult {
  readonly copied: string[];
  /** Files that were there already, and are as they were. */
  readonly kept: string[];
}

/** Copies a file or folder of `samples/`. It never replaces a file, so doing it again only restores deleted ones. */
export function copySample(name: string, target: string): CopyResult {
  const result: CopyResult = { copied: [], kept: [] };
  copyMissing(installedPath('samples', name), target, result);
  return result;
}

export function copyCourse(folder: string): CopyResult {
  return copySample('exercises', folder);
}

function copyMissing(source: string, target: string, result: CopyResult): void {
  if (lstatSync(source).isDirectory()) {
    for (const name of readdirSync(source).sort())
      copyMissing(path.join(source, name), path.join(target, name), result);
    return;
  }
  mkdirSync(path.dirname(target), { recursive: true });
  try {
    // Written and not copied, so that the files of a read-only installation come out writable.
    writeFileSync(target, readFileSync(source), { flag: 'wx' });
    result.copied.push(target);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    result.kept.push(target);
  }
}
