import { Readable } from 'node:stream';
import * as vscode from 'vscode';
import type { LaunchArguments } from '../../debug-adapter/requests';
import type { RunReport, RunRequest } from '../../runtime/session/request';
import { nodePlatform as platform } from '../../runtime/platform/node/node-platform';
import { launchOf, withSettings } from '../launch-settings';
import { engine } from '../load-engine';
import { chooseSource } from '../source-file';
import { inTerminal } from './run-terminal';

const DEBUGGER_VARIABLE = /\$\{(command|config|input|workspaceFolder):[^}]*\}/;

/** Runs a file, or the one in view, in the terminal. */
export async function runFile(
  given?: vscode.Uri,
  overrides?: Partial<LaunchArguments>,
  settings?: RunRequest['settings'],
): Promise<RunReport> {
  const file = await chooseSource(given);
  const written = launchOf(file, overrides);
  const [variable] = DEBUGGER_VARIABLE.exec(JSON.stringify(written)) ?? [];
  if (variable) throw new Error(`launch.json has ${variable}, which VS Code fills in only for F5 and Ctrl+F5.`);
  const launch = withSettings(written);
  const asked = engine().runRequestOf(platform, launch, launch.allowedFolders);
  const request = { ...asked, settings: { ...asked.settings, ...settings } };
  const input = engine().inputFileOf(platform, launch, launch.cwd);
  const { program, device = 'cpu', like, schedule } = launch;
  const choices = Object.entries({ device, like, schedule }).flatMap(([name, value = 'default']) =>
    value === (name === 'device' ? 'cpu' : 'default') ? [] : `${name}: ${value}`,
  );
  const details = settings?.portability
    ? ' on each device model'
    : choices.length > 0
      ? ` (${choices.join(', ')})`
      : '';
  const title = `Running ${vscode.workspace.asRelativePath(program)}${details}`;
  return inTerminal(title, (terminal) => terminal.run({ ...request, ...(input && { stdin: Readable.from([input]) }) }));
}
