import { namesIn } from '../platform/host-files';
import type { Platform } from '../platform/platform';
import { readText } from '../platform/source-text';
import { type Feature, FEATURES, isFeature } from '../observers/features/features';
import { parseJson } from './json-text';
import { exercisesIn, fileIn, MANIFEST_FILE, PICTURE_ARGUMENT, SOLUTION_FILE, STARTING_FILE, titleOf } from './layout';

const FORMAT_VERSION = 1;
const DEFAULT_TIME_LIMIT = 120;
/** As an editor or a slip of the hand may save it. */
const MISNAMED_MANIFEST = /^(exercise\.json(\.txt|\.json|c|5|\s+)|exercises\.json)$/i;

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
  /** Absent where it was kept back. */
  readonly solution?: string;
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

function parseManifest(text: string): Omit<Exercise, 'folder' | 'title' | 'solution'> {
  demand(text.trim() !== '', `It is empty, and must hold at least { "version": ${FORMAT_VERSION} }.`);
  const json = parseJson(text, (problem) => new ExerciseError(problem));
  const written = Number((json as { version?: unknown } | null)?.version);
  demand(
    !(written > FORMAT_VERSION),
    `It has version ${written}, and this SYCL Scope reads version ${FORMAT_VERSION}. Please update SYCL Scope.`,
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
export function readExercise(platform: Platform, given: string): Exercise {
  const { files, paths } = platform;
  const folder = paths.resolve(given);
  const [solution, manifest] = [SOLUTION_FILE, MANIFEST_FILE].map((name) => fileIn(platform, folder, name));
  if (!files.find(paths.join(folder, STARTING_FILE))) {
    const [inside] = exercisesIn(platform, given);
    const advice = inside ? ` Name one of the folders in it, such as ${paths.basename(inside)}.` : '';
    throw new ExerciseError(`${given} is not an exercise's folder: it has no ${STARTING_FILE}.${advice}`);
  }
  const misnamed = !manifest && namesIn(platform, folder).find((name) => MISNAMED_MANIFEST.test(name));
  demand(!misnamed, `${paths.join(folder, misnamed || '')} is not read. Rename it to ${MANIFEST_FILE}.`);
  const text = manifest ? readText(platform, manifest) : `{ "version": ${FORMAT_VERSION} }`;
  try {
    const exercise = { folder, title: titleOf(platform, folder), solution, ...parseManifest(text) };
    const picture = exercise.picture && paths.resolve(folder, exercise.picture);
    demand(!picture || files.find(picture), `The picture ${exercise.picture} is missing.`);
    demand(
      solution || exercise.cases.every(({ args, prints }) => prints && !args.includes(PICTURE_ARGUMENT)),
      `There is no ${SOLUTION_FILE}, so every case needs "prints", and none can have a picture.`,
    );
    return { ...exercise, picture };
  } catch (error) {
    throw error instanceof ExerciseError ? new ExerciseError(`${manifest ?? folder}: ${error.message}`) : error;
  }
}
