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
  const { files, paths } = platform;
  const source = platform.installedPath('samples', name);
  if (files.status(source, false).type === 'directory') {
    const parts = namesIn(platform, source)
      .filter((inner) => inner !== PROGRESS_FILE)
      .map((inner) => copySample(platform, paths.join(name, inner), paths.join(target, inner)));
    return { copied: parts.flatMap(({ copied }) => copied), kept: parts.flatMap(({ kept }) => kept) };
  }
  files.makeDirectories(paths.dirname(target));
  try {
    // Written and not copied, so that the files of a read-only installation come out writable.
    files.create(target, files.read(source));
    return { copied: [target], kept: [] };
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw error;
    return { copied: [], kept: [target] };
  }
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
