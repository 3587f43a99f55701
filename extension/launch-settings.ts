// What the user's settings and `launch.json` say of a program.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import type { LaunchArguments } from '../debug-adapter/requests';
import { decodeText } from '../runtime/platform/source-text';
import { DEBUG_TYPE } from './debuggee';
import { completeLaunch, entryFor, type LaunchEntry, type ProgramLaunch, programOf } from './launch-paths';
import { engine } from './load-engine';

export function settingsFor(file?: vscode.Uri): vscode.WorkspaceConfiguration {
  return vscode.workspace.getConfiguration('syclscope', file);
}

/** Completes a launch from the user's settings, or throws what is wrong with it. */
export function withSettings(given: LaunchArguments, folder?: vscode.WorkspaceFolder): ProgramLaunch {
  const { checkLaunch, definesOf } = engine();
  checkLaunch(given);
  const program = programOf(given, folder?.uri.fsPath ?? '');
  const file = vscode.Uri.file(program);
  const workspace = (folder ?? vscode.workspace.getWorkspaceFolder(file))?.uri.fsPath ?? path.dirname(program);
  return completeLaunch({ ...given, program, defines: definesOf(given) }, workspace, settingsFor(file));
}

function syclEntries(configurations: unknown): LaunchEntry[] {
  return Array.isArray(configurations) ? configurations.filter((entry) => entry?.type === DEBUG_TYPE) : [];
}

/**
 * VS Code reads `launch.json` as UTF-8. So it finds nothing in UTF-16, and loses the accents of Windows-1252.
 * These are the entries of such a file, and absent for any other.
 */
export function misreadEntries(folder: vscode.WorkspaceFolder): LaunchEntry[] | undefined {
  const file = path.join(folder.uri.fsPath, '.vscode', 'launch.json');
  if (!existsSync(file)) return undefined;
  const bytes = readFileSync(file);
  const text = decodeText(bytes);
  if (text === new TextDecoder().decode(bytes)) return undefined;
  return syclEntries(engine().parseJsonWithComments(text)?.configurations);
}

/** The `launch.json` entry of the program that this file belongs to, so that CodeLens builds what F5 builds. */
export function configuredLaunch(file: vscode.Uri): LaunchArguments | undefined {
  const folder = vscode.workspace.getWorkspaceFolder(file);
  if (!folder) return undefined;
  const entries =
    misreadEntries(folder) ?? syclEntries(vscode.workspace.getConfiguration('launch', file).get('configurations'));
  return entryFor(entries, file.fsPath, folder.uri.fsPath);
}

/** What `launch.json` says of a file, and then `overrides`. The settings are still to be applied. */
export function launchOf(file: vscode.Uri, overrides: Partial<LaunchArguments> = {}): LaunchArguments {
  return { program: file.fsPath, ...configuredLaunch(file), ...overrides };
}
