// Checks a request and fills in its defaults.
import type { RunSettings } from '../run/run';
import type { Platform } from '../platform/platform';
import { STANDARDS } from '../compiler/toolchain/standards';
import { sourcesNamedBy } from '../compiler/toolchain/source-patterns';
import type { BuildPlan } from './messages';
import type { BuildRequest, RunRequest } from './request';

/** The request itself is wrong, whatever the program says. */
export class RequestError extends Error {}

/** The git repository around `folder`, or else `folder` itself. */
export function projectFolder({ files, paths }: Platform, folder: string): string {
  for (let candidate = folder; ; candidate = paths.dirname(candidate)) {
    if (files.find(paths.join(candidate, '.git'))) return candidate;
    if (paths.dirname(candidate) === candidate) return folder;
  }
}

function existing(platform: Platform, place: string, kind: 'file' | 'folder'): string {
  const type = platform.files.find(place)?.type;
  if (!type) throw new RequestError(`there is no ${kind} ${place}`);
  if (type !== (kind === 'file' ? 'file' : 'directory')) throw new RequestError(`${place} is not a ${kind}`);
  if (!platform.files.isReadable(place)) throw new RequestError(`you may not read ${place}`);
  return place;
}

function matching(platform: Platform, place: string): string[] {
  const sources = sourcesNamedBy(platform, place);
  if (sources.length === 0) throw new RequestError(`no source file matches ${place}`);
  return sources;
}

function baseFolder(platform: Platform, { cwd, program }: BuildRequest): string {
  return platform.paths.resolve(cwd ?? platform.paths.dirname(program));
}

export function planBuild(platform: Platform, request: BuildRequest): BuildPlan {
  const { standard, defines = [] } = request;
  const absolute = (place: string): string => platform.paths.resolve(baseFolder(platform, request), place);
  const sources = [
    platform.paths.resolve(request.cwd ?? '', request.program),
    ...(request.sources ?? []).map(absolute).flatMap((place) => matching(platform, place)),
  ];
  if (standard && !STANDARDS.includes(standard)) {
    throw new RequestError(`the standard must be ${STANDARDS.join(' or ')}, not '${standard}'`);
  }
  const malformed = defines.find((macro) => !/^[A-Za-z_]\w*(\([^)]*\))?(=.*)?$/.test(macro));
  if (malformed !== undefined)
    throw new RequestError(`'${malformed}' does not define a macro: write NAME or NAME=VALUE`);
  return {
    sources: [...new Set(sources)].map((source) => existing(platform, source, 'file')),
    includePaths: (request.includePaths ?? []).map(absolute),
    defines,
    standard,
    cacheFolder: request.cacheFolder ?? platform.cacheFolder(),
    compileTimeout: request.compileTimeout,
    wgsl: request.wgsl ?? false,
    link: request.link ?? false,
  };
}

export function planFolders(platform: Platform, request: RunRequest): { cwd: string; allowedFolders: string[] } {
  const cwd = existing(platform, baseFolder(platform, request), 'folder');
  return {
    cwd,
    allowedFolders: (request.allowedFolders ?? [cwd]).map((folder) => platform.paths.resolve(cwd, folder)),
  };
}

export function planSettings(platform: Platform, { settings = {} }: RunRequest): RunSettings {
  if (settings.portability && (settings.device ?? 'cpu') !== 'cpu')
    throw new RequestError('the models and schedules are tried on the CPU, so there is no other device to choose');
  if ((settings.schedule ?? 'default') !== 'default') {
    if (settings.device === 'webgpu') throw new RequestError('a schedule needs the CPU: WebGPU chooses its own order');
    if (settings.profile) throw new RequestError('a profile needs the default schedule');
  }
  return {
    ...settings,
    device: settings.device ?? 'cpu',
    disabledChecks: settings.disabledChecks ?? [],
    enabledChecks: settings.enabledChecks ?? [],
    checkedLaunches: settings.checkedLaunches ?? 'all',
    tier: settings.tier ?? 'auto',
    profile: settings.profile ?? false,
    environment: { ...(settings.environment ?? platform.environment) },
  };
}
