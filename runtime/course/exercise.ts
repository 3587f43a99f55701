import { existsSync } from 'node:fs';
import path from 'node:path';
import { type ParseError, parse, printParseErrorCode } from 'jsonc-parser';
import { readText } from '../toolchain/source-text';
import { type Feature, FEATURES, isFeature } from './features';
import { exercisesIn, MANIFEST_FILE, PICTURE_ARGUMENT, SOLUTION_FILE, STARTING_FILE, titleOf } from './layout';

const FORMAT_VERSION = 1;
const DEFAULT_TIME_LIMIT = 120;

/** There can be no verdict, through no fault of the learner's program. */
export class ExerciseError extends Error {}

export interface ExerciseCase {
  readonly args: readonly string[];
  /** The lines to expect. Where they are absent, the solution's output is expected. */
  readonly prints?: readonly string[];
}

export interface Exercise {
  readonly folder: string;
  readonly title: string;
  readonly cases: readonly ExerciseCase[];
  readonly uses: readonly Feature[];
  readonly hints: readonly string[];
  /** The PNG file that the program starts from. */
  readonly picture?: string;
  /** Seconds for each run, not counting its build. */
  readonly timeLimit: number;
}

function demand(condition: unknown, problem: string): asserts condition {
  if (!condition) throw new ExerciseError(problem);
}

function recordOf(value: unknown, what: string, keys: readonly string[]): Record<string, unknown> {
  demand(typeof value === 'object' && value !== null && !Array.isArray(value), `${what} must be an object.`);
  const unknown = Object.keys(value).find((key) => !keys.includes(key));
  demand(unknown === undefined, `${what} has the unknown key "${unknown}". It may have ${keys.join(', ')}.`);
  return value as Record<string, unknown>;
}

function stringsOf(value: unknown = [], key: string): string[] {
  demand(Array.isArray(value) && value.every((entry) => typeof entry === 'string'), `"${key}" must list strings.`);
  return value;
}

function caseOf(value: unknown): ExerciseCase {
  const { args, prints } = recordOf(value, 'A case', ['args', 'prints']);
  return { args: stringsOf(args, 'args'), prints: prints === undefined ? undefined : stringsOf(prints, 'prints') };
}

function featureOf(name: string): Feature {
  demand(isFeature(name), `"uses" has the unknown entry "${name}". It may have ${Object.keys(FEATURES).join(', ')}.`);
  return name;
}

function parseManifest(text: string): Omit<Exercise, 'folder' | 'title'> {
  const errors: ParseError[] = [];
  const json = parse(text, errors, { allowTrailingComma: true });
  for (const { error, offset } of errors) {
    throw new ExerciseError(`Line ${text.slice(0, offset).split('\n').length}: ${printParseErrorCode(error)}.`);
  }
  demand(
    !(json?.version > FORMAT_VERSION),
    `It has version ${json?.version}, and this SYCL Scope reads version ${FORMAT_VERSION}. Please update SYCL Scope.`,
  );
  const manifest = recordOf(json, 'It', ['version', 'cases', 'uses', 'hints', 'picture', 'timeLimit']);
  const { version, cases = [{}], picture, timeLimit = DEFAULT_TIME_LIMIT } = manifest;
  demand(version === FORMAT_VERSION, `It needs "version": ${FORMAT_VERSION}.`);
  demand(Array.isArray(cases) && cases.length > 0, '"cases" must list at least one case.');
  demand(picture === undefined || typeof picture === 'string', '"picture" must name a PNG file.');
  demand(
    typeof timeLimit === 'number' && timeLimit > 0 && timeLimit <= 86400,
    '"timeLimit" must be 1 to 86400 seconds.',
  );
  const uses = stringsOf(manifest.uses, 'uses').map(featureOf);
  return { cases: cases.map(caseOf), uses, hints: stringsOf(manifest.hints, 'hints'), picture, timeLimit };
}

/** Reads the exercise in a folder, or throws an `ExerciseError`. */
export function readExercise(given: string): Exercise {
  const folder = path.resolve(given);
  const [start, solution, manifest] = [STARTING_FILE, SOLUTION_FILE, MANIFEST_FILE].map((name) =>
    path.join(folder, name),
  );
  if (!existsSync(start)) {
    const [inside] = exercisesIn(given);
    const advice = inside ? ` Name one of the folders in it, such as ${path.basename(inside)}.` : '';
    throw new ExerciseError(`${given} is not an exercise's folder: it has no ${STARTING_FILE}.${advice}`);
  }
  const text = existsSync(manifest) ? readText(manifest) : `{ "version": ${FORMAT_VERSION} }`;
  try {
    const exercise = { folder, title: titleOf(folder), ...parseManifest(text) };
    const picture = exercise.picture && path.resolve(folder, exercise.picture);
    demand(!picture || existsSync(picture), `The picture ${exercise.picture} is missing.`);
    demand(
      existsSync(solution) || exercise.cases.every(({ args, prints }) => prints && !args.includes(PICTURE_ARGUMENT)),
      `There is no ${SOLUTION_FILE}, so every case needs "prints", and none can have a picture.`,
    );
    return { ...exercise, picture };
  } catch (error) {
    throw error instanceof ExerciseError ? new ExerciseError(`${manifest}: ${error.message}`) : error;
  }
}
