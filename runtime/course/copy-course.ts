import { codeOf } from '../platform/file-system';
import { namesIn } from '../platform/host-files';
import type { Platform } from '../platform/platform';
import { PROGRESS_FILE } from './layout';

const COURSE = 'exercises';

export interface CopyResult {
  readonly copied: string[];
  /** Files that were there already, and are as they were. */
  readonly kept: string[];
}

/** Copies a file or folder of `samples/`. It never replaces a file, so doing it again only restores deleted ones. */
export function copySample(platform: Platform, name: string, target: string): CopyResult {
  const result: CopyResult = { copied: [], kept: [] };
  copyMissing(platform, platform.installedPath('samples', name), target, result);
  return result;
}

export function copyCourse(platform: Platform, folder: string): CopyResult {
  return copySample(platform, COURSE, folder);
}

/** Whether a folder is `samples/`, or a copy of it. */
export function isSamplesFolder(platform: Platform, folder: string): boolean {
  const programs = namesIn(platform, platform.installedPath('samples')).filter((name) => name.endsWith('.cpp'));
  return programs.every((name) => platform.files.find(platform.paths.join(folder, name)));
}

/** Whether a course is the one among the samples, from which learners' copies are made. */
export function isOriginalCourse(platform: Platform, course: string): boolean {
  return platform.paths.basename(course) === COURSE && isSamplesFolder(platform, platform.paths.dirname(course));
}

function copyMissing(platform: Platform, source: string, target: string, result: CopyResult): void {
  if (platform.files.status(source, false).type === 'directory') {
    for (const name of namesIn(platform, source)) {
      if (name !== PROGRESS_FILE)
        copyMissing(platform, platform.paths.join(source, name), platform.paths.join(target, name), result);
    }
    return;
  }
  platform.files.makeDirectories(platform.paths.dirname(target));
  try {
    // Written and not copied, so that the files of a read-only installation come out writable.
    platform.files.create(target, platform.files.read(source));
    result.copied.push(target);
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw error;
    result.kept.push(target);
  }
}
