// The files of an exercise's folder. docs/teaching.md describes them.
import { namesIn } from '../platform/host-files';
import type { Platform } from '../platform/platform';
import { readText } from '../platform/source-text';

export const STARTING_FILE = 'exercise.cpp';
export const SOLUTION_FILE = 'solution.cpp';
export const TASK_FILE = 'README.md';
export const MANIFEST_FILE = 'exercise.json';
/** Stands in a case's arguments for the PNG file that the program must write. */
export const PICTURE_ARGUMENT = '{picture}';
/** In a course's folder. */
export const PROGRESS_FILE = '.sycl-progress.json';

/** One of an exercise's files, if it is there. Letter case does not count, since on Windows and macOS it does not. */
export function fileIn(platform: Platform, folder: string, name: string): string | undefined {
  if (platform.files.find(platform.paths.join(folder, name))) return platform.paths.join(folder, name);
  const found = namesIn(platform, folder).find((each) => each.toLowerCase() === name.toLowerCase());
  return found && platform.paths.join(folder, found);
}

function isExerciseFolder(platform: Platform, folder: string): boolean {
  const has = (name: string): boolean => fileIn(platform, folder, name) !== undefined;
  return (
    platform.files.find(platform.paths.join(folder, STARTING_FILE)) !== undefined &&
    (has(MANIFEST_FILE) || has(SOLUTION_FILE))
  );
}

/** The exercises of a course, in their order. Any other path has none. */
export function exercisesIn(platform: Platform, course: string): string[] {
  return namesIn(platform, course)
    .map((name) => platform.paths.join(course, name))
    .filter((folder) => isExerciseFolder(platform, folder));
}

/** Whether this is the file that a learner works in. */
export function isExerciseSource(platform: Platform, file: string): boolean {
  return platform.paths.basename(file) === STARTING_FILE && isExerciseFolder(platform, platform.paths.dirname(file));
}

/** The first heading of the task, or else the folder's name. */
export function titleOf(platform: Platform, folder: string): string {
  const task = fileIn(platform, folder, TASK_FILE);
  return (task && /^# +(.*\S)/m.exec(readText(platform, task))?.[1]) || platform.paths.basename(folder);
}
