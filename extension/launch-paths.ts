// Makes the paths of a launch absolute, and finds a file's entry in `launch.json`.
import os from 'node:os';
import path from 'node:path';
import type { LaunchArguments } from '../debug-adapter/requests';
import { sourcesNamedBy } from '../runtime/compiler/toolchain/source-patterns';
import { nodePlatform as platform } from '../runtime/platform/node/node-platform';
import { OPTION_ROWS } from '../runtime/session/options';

const SETTINGS = OPTION_ROWS.flatMap(([name, { editor }]) => (editor === 'setting' ? name : []));

/** How to build and run a program, with every path absolute. */
export interface ProgramLaunch extends LaunchArguments {
  readonly cwd: string;
  readonly includePaths: readonly string[];
  readonly defines: readonly string[];
}

/** An entry of `launch.json`, as it was written. */
export type LaunchEntry = Readonly<Record<string, unknown>>;

/** The user's `syclscope.` settings. */
export interface Settings {
  get<Value>(name: string): Value | undefined;
}

const PLATFORM_SECTIONS: Partial<Record<NodeJS.Platform, string>> = { win32: 'windows', darwin: 'osx' };

function listOf(name: string, value: unknown): readonly string[] {
  if (value === undefined) return [];
  if (Array.isArray(value) && value.every((entry) => typeof entry === 'string')) return value;
  throw new Error(`"${name}" must be a list of strings, such as ["first", "second"].`);
}

/** The folders that a setting lists. */
export function settingFolders(settings: Settings, name: string, workspace: string): string[] {
  return listOf(`syclscope.${name}`, settings.get(name)).map((entry) =>
    path.resolve(workspace, entry.split('${workspaceFolder}').join(workspace)),
  );
}

export function settingDefines(settings: Settings): readonly string[] {
  return listOf('syclscope.defines', settings.get('defines'));
}

export function programOf({ cwd = '', program }: LaunchArguments, workspace: string): string {
  return path.resolve(workspace, cwd, program);
}

/** Lists add to those of the settings; other values replace them. */
export function completeLaunch(
  given: LaunchArguments & { readonly defines?: readonly string[] },
  workspace: string,
  settings: Settings,
): ProgramLaunch {
  const program = programOf(given, workspace);
  const base = path.resolve(workspace, given.cwd ?? '');
  const folders = (name: 'includePaths' | 'allowedFolders'): string[] => [
    ...(given[name] ?? []).map((entry) => path.resolve(base, entry)),
    ...settingFolders(settings, name, workspace),
  ];
  return {
    ...Object.fromEntries(
      SETTINGS.map((name) => [name, settings.get(name) === 'auto' ? undefined : settings.get(name)]),
    ),
    ...given,
    program,
    cwd: given.cwd === undefined ? path.dirname(program) : base,
    sources: (given.sources ?? []).map((source) => path.resolve(base, source)),
    stdinFile: given.stdinFile && path.resolve(base, given.stdinFile),
    includePaths: folders('includePaths'),
    allowedFolders: [workspace, ...folders('allowedFolders')],
    defines: [...settingDefines(settings), ...(given.defines ?? [])],
  };
}

/** VS Code fills these in for a debug session, but has no call that would do it for a plain run. */
function variablesFor(file: string, workspace: string): ReadonlyMap<string, string> {
  const { dir, base, name, ext } = path.parse(file);
  return new Map(
    Object.entries({
      file,
      fileBasename: base,
      fileBasenameNoExtension: name,
      fileExtname: ext,
      fileDirname: dir,
      fileDirnameBasename: path.basename(dir),
      fileWorkspaceFolder: workspace,
      relativeFile: path.relative(workspace, file),
      relativeFileDirname: path.relative(workspace, dir) || '.',
      workspaceFolder: workspace,
      workspaceRoot: workspace,
      workspaceFolderBasename: path.basename(workspace),
      userHome: os.homedir(),
      pathSeparator: path.sep,
      '/': path.sep,
    }),
  );
}

/** The entries with this platform's section, and with their variables filled in as if `file` were open. */
function filledIn(entries: readonly LaunchEntry[], file: string, workspace: string): LaunchArguments[] {
  const variables = variablesFor(file, workspace);
  const valueOf = (whole: string, name: string): string =>
    name.startsWith('env:') ? (process.env[name.slice('env:'.length)] ?? '') : (variables.get(name) ?? whole);
  const substitute = (_key: string, value: unknown): unknown =>
    typeof value === 'string' ? value.replace(/\$\{([^}]+)\}/g, valueOf) : value;
  return entries
    .map((entry) => ({ ...entry, ...(entry[PLATFORM_SECTIONS[process.platform] ?? 'linux'] as object) }) as LaunchEntry)
    .filter(({ program, cwd = '' }) => typeof program === 'string' && typeof cwd === 'string')
    .map((entry): LaunchArguments => JSON.parse(JSON.stringify(entry), substitute));
}

/**
 * The first entry that has `file` as its program. Failing that, or if that is an entry for whichever file is open,
 * the first that lists it among its sources. Its program is absolute.
 */
export function entryFor(
  entries: readonly LaunchEntry[],
  file: string,
  workspace: string,
): LaunchArguments | undefined {
  const isFile = (other: string): boolean => path.relative(other, file) === '';
  const isOwn = (entry: LaunchArguments): boolean => isFile(programOf(entry, workspace));
  const lists = ({ sources, cwd = '' }: LaunchArguments): boolean =>
    Array.isArray(sources) &&
    sources.some((source) => sourcesNamedBy(platform, path.resolve(workspace, cwd, String(source))).some(isFile));
  const candidates = filledIn(entries, file, workspace);
  const named = filledIn(entries, path.join(workspace, 'another', 'file'), workspace).some(isOwn);
  const listing = named ? undefined : candidates.find((entry) => !isOwn(entry) && lists(entry));
  const entry = listing ?? candidates.find(isOwn);
  return entry && { ...entry, program: listing ? programOf(listing, workspace) : file };
}
