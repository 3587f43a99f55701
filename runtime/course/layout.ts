// The files of an exercise's folder. docs/teaching.md describes them.
import { existsSync, readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { readText } from '../toolchain/source-text';

export const STARTING_FILE = 'exercise.cpp';
export const SOLUTION_FILE = 'solution.cpp';
export const TASK_FILE = 'README.md';
export const MANIFEST_FILE = 'exercise.json';
/** Stands in a case's arguments for the PNG file that the program must write. */
export const PICTURE_ARGUMENT = '{picture}';

function isExerciseFolder(folder: string): boolean {
  const has = (name: string): boolean => existsSync(path.join(folder, name));
  return has(STARTING_FILE) && (has(MANIFEST_FILE) || has(SOLUTION_FILE));
}

/** The exercises of a course, in their order. Any other path has none. */
export function exercisesIn(course: string): string[] {
  const names = existsSync(course) && statSync(course).isDirectory() ? readdirSync(course).sort() : [];
  return names.map((name) => path.join(course, name)).filter(isExerciseFolder);
}

/** Whether this is the file that a learner works in. */
export function isExerciseSource(file: string): boolean {
  return path.basename(file) === STARTING_FILE && isExerciseFolder(path.dirname(file));
}

/** The first heading of the task, or else the folder's name. */
export function titleOf(folder: string): string {
  const task = path.join(folder, TASK_FILE);
  return (existsSync(task) && /^# +(.*\S)/m.exec(readText(task))?.[1]) || path.basename(folder);
}
