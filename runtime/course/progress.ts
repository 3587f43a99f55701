// A learner's progress, in a file of the course's folder, so that it goes wherever their work goes.
import { attempt, codeOf } from '../platform/file-system';
import { writeWhole } from '../platform/host-files';
import type { Platform } from '../platform/platform';
import { readText } from '../platform/source-text';
import { PROGRESS_FILE } from './layout';

const FORMAT_VERSION = 1;

export interface ExerciseProgress {
  /** Whether its last verdict was a pass. Absent before the first. */
  readonly passed?: boolean;
  /** How many hints the learner has seen. */
  readonly hints?: number;
}

/** By the name of the exercise's folder. */
export type CourseProgress = ReadonlyMap<string, ExerciseProgress>;

/** The file cannot be read or written, and is left as it is. */
export class ProgressError extends Error {}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function isProgress(value: unknown): value is ExerciseProgress {
  if (!isObject(value)) return false;
  const { passed = false, hints = 0 } = value;
  return typeof passed === 'boolean' && Number.isInteger(hints) && Number(hints) >= 0;
}

function onDisk<Result>(file: string, verb: string, act: () => Result): Result {
  try {
    return act();
  } catch (error) {
    throw new ProgressError(`${file} cannot be ${verb} (${codeOf(error)}).`);
  }
}

export function readProgress(platform: Platform, course: string): CourseProgress {
  const file = platform.paths.join(course, PROGRESS_FILE);
  const text = platform.files.find(file) ? onDisk(file, 'read', () => readText(platform, file)) : '';
  if (text.trim() === '') return new Map();
  const json = attempt((): unknown => JSON.parse(text));
  const { version, exercises } = isObject(json) ? json : ({} as Record<string, unknown>);
  if (Number(version) > FORMAT_VERSION) throw new ProgressError(`${file} needs a newer SYCL Scope.`);
  if (version !== FORMAT_VERSION || !isObject(exercises) || !Object.values(exercises).every(isProgress)) {
    throw new ProgressError(`${file} is damaged. Mend or delete it.`);
  }
  return new Map(Object.entries(exercises as Record<string, ExerciseProgress>));
}

/** The file is read again first, since another window may have the same course open. */
export function recordProgress(platform: Platform, exercise: string, change: ExerciseProgress): void {
  const [course, name] = [platform.paths.dirname(exercise), platform.paths.basename(exercise)];
  const progress = new Map(readProgress(platform, course));
  progress.set(name, { ...progress.get(name), ...change });
  const exercises = Object.fromEntries([...progress].sort(([a], [b]) => (a < b ? -1 : 1)));
  const file = platform.paths.join(course, PROGRESS_FILE);
  const text = `${JSON.stringify({ version: FORMAT_VERSION, exercises }, undefined, 2)}\n`;
  onDisk(file, 'written', () => writeWhole(platform, file, text));
}
