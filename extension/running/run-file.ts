import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import * as vscode from 'vscode';
import type { LaunchArguments } from '../../debug-adapter/requests';
import type { RunReport } from '../../runtime/session/request';
import { launchOf, withSettings } from '../launch-settings';
import { chooseSource } from '../source-file';
import { inTerminal } from './run-terminal';

const DEBUGGER_VARIABLE = /\$\{(command|config|input|workspaceFolder):[^}]*\}/;

/** Runs a file, or the one in view, in the terminal. */
export async function runFile(given?: vscode.Uri, overrides?: Partial<LaunchArguments>): Promise<RunReport> {
  const file = await chooseSource(given);
  const written = launchOf(file, overrides);
  const [variable] = DEBUGGER_VARIABLE.exec(JSON.stringify(written)) ?? [];
  if (variable) throw new Error(`launch.json has ${variable}, which VS Code fills in only for F5 and Ctrl+F5.`);
  const launch = withSettings(written);
  const { device = 'cpu', disabledChecks = [], checkedLaunches = 'all', profile = false } = launch;
  const environment = { ...process.env, ...launch.env };
  const settings = { device, disabledChecks, checkedLaunches, profile, environment };
  const input = launch.stdinFile === undefined ? {} : { stdin: Readable.from([readFileSync(launch.stdinFile)]) };
  const title = `Running ${vscode.workspace.asRelativePath(file)}${device === 'cpu' ? '' : ` (device: ${device})`}`;
  return inTerminal(title, (terminal) => terminal.run({ ...launch, ...input, settings }));
}
