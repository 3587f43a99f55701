import path from 'node:path';
import { Refusal } from '../runtime/debug/refusal';
import { FINDING_CODES } from '../runtime/findings/finding';
import { projectFolder } from '../runtime/session/plan';
import type { RunRequest } from '../runtime/session/request';
import type { LaunchArguments } from './requests';

const OPTIONAL_CHECKS = Object.entries(FINDING_CODES).flatMap(([code, { optional }]) => (optional ? code : []));
const CHOICES = {
  device: ['cpu', 'webgpu', 'compare'],
  checkedLaunches: ['all', 'first', 'none'],
  stepMode: ['group', 'work-item'],
} as const;

function isTextList(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((each) => typeof each === 'string');
}

/** A `launch.json` is written by hand, so nothing about it is taken on trust. */
function check(settings: LaunchArguments): void {
  if (typeof settings.program !== 'string' || settings.program === '') {
    throw new Refusal('The launch configuration needs "program": the path of a .cpp file.');
  }
  if (typeof (settings.cwd ?? '') !== 'string') throw new Refusal('"cwd" must be the path of a folder.');
  if (typeof (settings.stdinFile ?? '') !== 'string') throw new Refusal('"stdinFile" must be the path of a file.');
  for (const name of ['sources', 'includePaths', 'args', 'allowedFolders', 'disabledChecks'] as const) {
    if (!isTextList(settings[name] ?? [])) throw new Refusal(`"${name}" must be a list of strings.`);
  }
  for (const name of ['defines', 'env'] as const) {
    if (typeof (settings[name] ?? {}) !== 'object') throw new Refusal(`"${name}" must give values by their names.`);
  }
  for (const [name, choices] of Object.entries<readonly string[]>(CHOICES)) {
    const choice = settings[name as keyof typeof CHOICES];
    if (choice && !choices.includes(choice))
      throw new Refusal(`"${name}" must be one of ${choices.join(', ')}, not ${choice}.`);
  }
  const unknown = settings.disabledChecks?.find((code) => !OPTIONAL_CHECKS.includes(code));
  if (unknown)
    throw new Refusal(`${unknown} is not a check that can be disabled. Those are ${OPTIONAL_CHECKS.join(', ')}.`);
}

/** `allow` is where every program may open files. Without any such folder, the rule is that of a terminal. */
export function runRequestOf(settings: LaunchArguments, allow: readonly string[] = []): RunRequest {
  check(settings);
  const {
    sources,
    includePaths,
    args,
    standard,
    defines = [],
    device,
    disabledChecks,
    checkedLaunches,
    profile,
  } = settings;
  const program = path.resolve(settings.cwd ?? '', settings.program);
  const cwd = path.resolve(settings.cwd ?? path.dirname(program));
  const environment = { ...process.env, ...settings.env };
  return {
    ...{ program, sources, includePaths, args, standard, cwd },
    defines: Array.isArray(defines)
      ? defines.map(String)
      : Object.entries(defines ?? {}).map(([name, value]) => `${name}=${value}`),
    allowedFolders: [...(allow.length > 0 ? allow : [projectFolder(cwd)]), ...(settings.allowedFolders ?? [])],
    settings: { device, disabledChecks, checkedLaunches, profile, environment },
  };
}
