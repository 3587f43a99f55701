import { concatenated, utf8Text } from '../base/bytes';
import type { Platform } from '../platform/platform';
import type { RunSettings } from '../run/run';
import type { RunListener, RunReport, RunRequest } from '../session/request';
import { startRun } from '../session/start-run';
import { toGuestPath } from '../base/guest-paths';
import { type Exercise, type ExerciseCase, ExerciseError } from './exercise';
import { PICTURE_ARGUMENT } from './layout';

const MOST_OUTPUT = 1 << 20;

/** What every run of a verdict shares. */
export interface TrialOptions extends Pick<
  RunRequest,
  'includePaths' | 'defines' | 'standard' | 'allowedFolders' | 'cacheFolder' | 'gpu'
> {
  /** Aborting stops the program, and makes the verdict reject with the signal's reason. */
  readonly signal?: AbortSignal;
  readonly progress?: RunListener['progress'];
}

/** One run of a program on one case. */
export interface Trial {
  readonly report: RunReport;
  readonly stdout: string;
  readonly stderr: string;
  readonly notes: readonly string[];
  readonly picture?: Uint8Array;
  /** How long it ran, without its build. */
  readonly seconds: number;
  /** Why it had to be stopped. */
  readonly overrun?: string;
}

export async function runTrial(
  platform: Platform,
  { folder, timeLimit }: Pick<Exercise, 'folder' | 'timeLimit'>,
  program: string,
  { args }: ExerciseCase,
  settings: Partial<RunSettings>,
  { signal, progress, allowedFolders = [], ...build }: TrialOptions,
): Promise<Trial> {
  const { files, paths } = platform;
  signal?.throwIfAborted();
  // The picture goes to a folder of its own, so a check leaves nothing behind and never sees an earlier result.
  const scratch = files.makeScratchFolder();
  const pictureFile = paths.join(scratch, 'result.png');
  const output = { stdout: [] as Uint8Array[], stderr: [] as Uint8Array[] };
  const notes: string[] = [];
  let outputSize = 0;
  let startedAt: number | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let overrun: string | undefined;

  const stop = (): void => run.stop();
  const cutShort = (reason: string): void => {
    overrun ??= reason;
    stop();
  };
  const collect = (chunks: Uint8Array[], bytes: Uint8Array): void => {
    if (outputSize > MOST_OUTPUT) return cutShort('The program printed more than a megabyte, and was stopped.');
    outputSize += bytes.length;
    chunks.push(bytes);
  };
  const run = startRun(
    platform,
    {
      ...build,
      program,
      cwd: folder,
      args: args.map((argument) => (argument === PICTURE_ARGUMENT ? toGuestPath(pictureFile, paths) : argument)),
      allowedFolders: [folder, scratch, ...allowedFolders],
      settings,
    },
    {
      stdout: (bytes) => collect(output.stdout, bytes),
      stderr: (bytes) => collect(output.stderr, bytes),
      note: (message) => notes.push(message),
      progress(step) {
        progress?.(step);
        if (step.kind !== 'started') return;
        startedAt = platform.now();
        const reason = `The program was still running after ${timeLimit} s, and was stopped. Does a loop never end?`;
        timer = setTimeout(cutShort, timeLimit * 1000, reason);
      },
    },
  );

  signal?.addEventListener('abort', stop);
  try {
    const report = await run.report;
    signal?.throwIfAborted();
    if (report.error) throw new ExerciseError(report.error);
    return {
      report,
      stdout: utf8Text(concatenated(output.stdout)),
      stderr: utf8Text(concatenated(output.stderr)),
      notes,
      picture: files.find(pictureFile) && files.read(pictureFile),
      seconds: startedAt === undefined ? 0 : (platform.now() - startedAt) / 1000,
      overrun,
    };
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', stop);
    files.removeAll(scratch);
  }
}
