// Checks a request and fills in its defaults.
import { accessSync, constants, existsSync, statSync } from 'node:fs';
import path from 'node:path';
import type { RunSettings } from '../run';
import { defaultCacheFolder } from '../toolchain/cache';
import { STANDARDS } from '../toolchain/clang-flags';
import type { BuildPlan } from './messages';
import type { BuildRequest, RunRequest } from './request';

/** The request itself is wrong, whatever the program says. */
export class RequestError extends Error {}

/** The git repository around `folder`, or else `folder` itself. */
export function projectFolder(folder: string): string {
  for (let candidate = folder; ; candidate = path.dirname(candidate)) {
    if (existsSync(path.join(candidate, '.git'))) return candidate;
    if (path.dirname(candidate) === candidate) return folder;
  }
}

function existing(place: string, kind: 'file' | 'folder'): string {
  if (!existsSync(place)) throw new RequestError(`there is no ${kind} ${place}`);
  const status = statSync(place);
  if (!(kind === 'file' ? status.isFile() : status.isDirectory())) throw new RequestError(`${place} is not a ${kind}`);
  try {
    accessSync(place, constants.R_OK);
  } catch {
    throw new RequestError(`you may not read ${place}`);
  }
  return place;
}

function baseFolder({ cwd, program }: BuildRequest): string {
  return path.resolve(cwd ?? path.dirname(program));
}

export function planBuild(request: BuildRequest): BuildPlan {
  const { standard, defines = [] } = request;
  const absolute = (place: string): string => path.resolve(baseFolder(request), place);
  const sources = [path.resolve(request.cwd ?? '', request.program), ...(request.sources ?? []).map(absolute)];
  if (standard && !STANDARDS.includes(standard)) {
    throw new RequestError(`the standard must be ${STANDARDS.join(' or ')}, not '${standard}'`);
  }
  const malformed = defines.find((macro) => !/^[A-Za-z_]\w*(\([^)]*\))?(=.*)?$/.test(macro));
  if (malformed !== undefined)
    throw new RequestError(`'${malformed}' does not define a macro: write NAME or NAME=VALUE`);
  return {
    sources: [...new Set(sources)].map((source) => existing(source, 'file')),
    includePaths: (request.includePaths ?? []).map(absolute),
    defines,
    standard,
    cacheFolder: request.cacheFolder ?? defaultCacheFolder(),
    compileTimeout: request.compileTimeout,
    wgsl: request.wgsl ?? false,
  };
}

export function planFolders(request: RunRequest): { cwd: string; allowedFolders: string[] } {
  const cwd = existing(baseFolder(request), 'folder');
  return { cwd, allowedFolders: (request.allowedFolders ?? [cwd]).map((folder) => path.resolve(cwd, folder)) };
}

export function planSettings({ settings = {} }: RunRequest): RunSettings {
  return {
    ...settings,
    device: settings.device ?? 'cpu',
    disabledChecks: settings.disabledChecks ?? [],
    checkedLaunches: settings.checkedLaunches ?? 'all',
    tier: settings.tier ?? 'auto',
    profile: settings.profile ?? false,
    environment: { ...(settings.environment ?? process.env) },
  };
}
