// Makes the paths of a launch absolute, and finds a file's entry in `launch.json`.
import os from 'node:os';
import path from 'node:path';
import type { LaunchArguments } from '../debug-adapter/requests';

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

function definesOf(defines: LaunchArguments['defines']): readonly string[] {
  if (typeof defines !== 'object' || defines === null || Array.isArray(defines)) return listOf('defines', defines);
  return Object.entries(defines).map(([name, value]) => `${name}=${value}`);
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
export function completeLaunch(given: LaunchArguments, workspace: string, settings: Settings): ProgramLaunch {
  const program = programOf(given, workspace);
  const base = path.resolve(workspace, given.cwd ?? '');
  const folders = (name: 'includePaths' | 'allowedFolders'): string[] => [
    ...listOf(name, given[name]).map((entry) => path.resolve(base, entry)),
    ...settingFolders(settings, name, workspace),
  ];
  return {
    standard: settings.get('standard') === 'auto' ? undefined : settings.get('standard'),
    device: settings.get('device'),
    checkedLaunches: settings.get('checkedLaunches'),
    disabledChecks: settings.get('disabledChecks'),
    ...given,
    program,
    cwd: given.cwd === undefined ? path.dirname(program) : base,
    sources: listOf('sources', given.sources).map((source) => path.resolve(base, source)),
    stdinFile: typeof given.stdinFile === 'string' ? path.resolve(base, given.stdinFile) : given.stdinFile,
    includePaths: folders('includePaths'),
    allowedFolders: [workspace, ...folders('allowedFolders')],
    defines: [...settingDefines(settings), ...definesOf(given.defines)],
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

/** The first entry that has `file` as its program, with this platform's section and its variables filled in. */
export function entryFor(
  entries: readonly LaunchEntry[],
  file: string,
  workspace: string,
): LaunchArguments | undefined {
  const variables = variablesFor(file, workspace);
  const valueOf = (whole: string, name: string): string =>
    name.startsWith('env:') ? (process.env[name.slice('env:'.length)] ?? '') : (variables.get(name) ?? whole);
  const substitute = (_key: string, value: unknown): unknown =>
    typeof value === 'string' ? value.replace(/\$\{([^}]+)\}/g, valueOf) : value;
  return entries
    .map((entry) => ({ ...entry, ...(entry[PLATFORM_SECTIONS[process.platform] ?? 'linux'] as object) }) as LaunchEntry)
    .filter(({ program, cwd = '' }) => typeof program === 'string' && typeof cwd === 'string')
    .map((entry): LaunchArguments => JSON.parse(JSON.stringify(entry), substitute))
    .find((entry) => path.relative(programOf(entry, workspace), file) === '');
}
