import { Refusal } from '../runtime/debug/refusal';
import { projectFolder } from '../runtime/session/plan';
import type { RunRequest } from '../runtime/session/request';
import { codeOf } from '../runtime/platform/file-system';
import type { Platform } from '../runtime/platform/platform';
import { checkLaunch, definesOf } from './launch-check';
import type { LaunchArguments } from './requests';

const UNREADABLE: Record<string, string> = {
  ENOENT: 'there is no file',
  EISDIR: 'this is a folder:',
  EACCES: 'you may not read',
};

export function inputFileOf(
  { files, paths }: Platform,
  { stdinFile }: LaunchArguments,
  cwd: string,
): Uint8Array | undefined {
  if (typeof stdinFile !== 'string') return undefined;
  const file = paths.resolve(cwd, stdinFile);
  try {
    return files.read(file);
  } catch (error) {
    const problem = UNREADABLE[codeOf(error) ?? ''] ?? 'it is not possible to read';
    throw new Refusal(`"stdinFile" must be a file that can be read, but ${problem} ${file}.`);
  }
}

/** `allow` is where every program may open files. Without any such folder, the rule is that of a terminal. */
export function runRequestOf(platform: Platform, settings: LaunchArguments, allow: readonly string[] = []): RunRequest {
  checkLaunch(settings);
  const { sources, includePaths, args, standard, device, disabledChecks, enabledChecks, checkedLaunches, profile } =
    settings;
  const { like, schedule } = settings;
  const { paths } = platform;
  const program = paths.resolve(settings.cwd ?? '', settings.program);
  const cwd = paths.resolve(settings.cwd ?? paths.dirname(program));
  const environment = { ...platform.environment, ...settings.env };
  return {
    ...{ program, sources, includePaths, args, standard, cwd },
    defines: definesOf(settings),
    allowedFolders: [
      ...new Set([...(allow.length > 0 ? allow : [projectFolder(platform, cwd)]), ...(settings.allowedFolders ?? [])]),
    ],
    settings: { device, like, schedule, disabledChecks, enabledChecks, checkedLaunches, profile, environment },
  };
}
