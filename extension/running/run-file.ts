import * as vscode from 'vscode';
import type { LaunchArguments } from '../../debug-adapter/requests';
import type { RunReport } from '../../runtime/session/request';
import { launchOf, withSettings } from '../launch-settings';
import { chooseSource } from '../source-file';
import { inTerminal } from './run-terminal';

/** Runs a file, or the one in view, in the terminal. */
export async function runFile(given?: vscode.Uri, overrides?: Partial<LaunchArguments>): Promise<RunReport> {
  const file = await chooseSource(given);
  const launch = withSettings(launchOf(file, overrides));
  const { device = 'cpu', disabledChecks = [], checkedLaunches = 'all', profile = false } = launch;
  const environment = { ...process.env, ...launch.env };
  const settings = { device, disabledChecks, checkedLaunches, profile, environment };
  const title = `Running ${vscode.workspace.asRelativePath(file)}${device === 'cpu' ? '' : ` (device: ${device})`}`;
  return inTerminal(title, (terminal) => terminal.run({ ...launch, settings }));
}
