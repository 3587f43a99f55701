import path from 'node:path';
import * as vscode from 'vscode';
import type { LaunchArguments } from '../debug-adapter/requests';

export function settingsFor(file?: vscode.Uri): vscode.WorkspaceConfiguration {
  return vscode.workspace.getConfiguration('syclscope', file);
}

/** How to build and run a program, with every path absolute. */
export interface ProgramLaunch extends LaunchArguments {
  readonly cwd: string;
  readonly defines: readonly string[];
}

function listOf(name: string, value: unknown): readonly string[] {
  if (value === undefined) return [];
  if (Array.isArray(value) && value.every((entry) => typeof entry === 'string')) return value;
  throw new Error(`"${name}" must be a list of strings, such as ["first", "second"].`);
}

function definesOf(defines: LaunchArguments['defines']): readonly string[] {
  if (typeof defines !== 'object' || defines === null || Array.isArray(defines)) return listOf('defines', defines);
  return Object.entries(defines).map(([name, value]) => `${name}=${value}`);
}

/** Completes a launch from the user's settings. Lists add to those of the settings; other values replace them. */
export function withSettings(given: LaunchArguments, folder?: vscode.WorkspaceFolder): ProgramLaunch {
  const program = path.resolve(folder?.uri.fsPath ?? '', given.cwd ?? '', given.program);
  const file = vscode.Uri.file(program);
  const settings = settingsFor(file);
  const workspace = (folder ?? vscode.workspace.getWorkspaceFolder(file))?.uri.fsPath ?? path.dirname(program);
  const base = path.resolve(workspace, given.cwd ?? '');
  const folders = (name: 'includePaths' | 'allowedFolders'): string[] => [
    ...listOf(name, given[name]).map((entry) => path.resolve(base, entry)),
    ...listOf(`syclscope.${name}`, settings.get(name)).map((entry) =>
      path.resolve(workspace, entry.replaceAll('${workspaceFolder}', workspace)),
    ),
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
    includePaths: folders('includePaths'),
    allowedFolders: [workspace, ...folders('allowedFolders')],
    defines: [...listOf('syclscope.defines', settings.get('defines')), ...definesOf(given.defines)],
  };
}

/** The `launch.json` entry that names this file as its program, so that CodeLens builds what F5 builds. */
function configuredLaunch(file: vscode.Uri, folder: vscode.WorkspaceFolder): LaunchArguments | undefined {
  const variables: Record<string, string | undefined> = {
    ...Object.fromEntries(Object.entries(process.env).map(([name, value]) => [`env:${name}`, value])),
    workspaceFolder: folder.uri.fsPath,
    file: file.fsPath,
    fileDirname: path.dirname(file.fsPath),
  };
  const substitute = (_key: string, value: unknown): unknown =>
    typeof value === 'string' ? value.replace(/\$\{([\w:]+)\}/g, (whole, name) => variables[name] ?? whole) : value;
  const entries = vscode.workspace.getConfiguration('launch', file).get<vscode.DebugConfiguration[]>('configurations');
  return (entries ?? [])
    .filter((entry) => entry.type === 'sycl' && typeof entry.program === 'string')
    .map((entry): LaunchArguments => JSON.parse(JSON.stringify(entry), substitute))
    .find(({ cwd = '', program }) => !path.relative(path.resolve(folder.uri.fsPath, cwd, program), file.fsPath));
}

/** What `launch.json` says of a file, and then `overrides`. The settings are still to be applied. */
export function launchOf(file: vscode.Uri, overrides: Partial<LaunchArguments> = {}): LaunchArguments {
  const folder = vscode.workspace.getWorkspaceFolder(file);
  return { ...(folder && configuredLaunch(file, folder)), program: file.fsPath, ...overrides };
}
