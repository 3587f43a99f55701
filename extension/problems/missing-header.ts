// Another course's programs include headers from folders that only its own build knows. This finds them.
import * as vscode from 'vscode';
import type { Finding } from '../../runtime/findings/finding';
import { withoutLinks } from '../commands';
import { settingsFor } from '../launch-settings';

const NOT_FOUND = /^'([\w./+-]+)' file not found/;
/** Each is offered once, or every save would ask again. */
const offered = new Set<string>();

/** Where a compile error names a header that is in the workspace, offers to add its folder to the settings. */
export async function offerHeaderFolder(program: vscode.Uri, { code, message }: Finding): Promise<void> {
  const header = code === 'compile-error' ? NOT_FOUND.exec(message)?.[1] : undefined;
  const workspace = vscode.workspace.getWorkspaceFolder(program);
  if (!header || !workspace || offered.has(header)) return;
  offered.add(header);
  const pattern = new vscode.RelativePattern(workspace, `**/${header}`);
  const found = await vscode.workspace.findFiles(pattern, '**/node_modules/**', 2);
  // Of several, the wrong one might compile, and give other results.
  if (found.length !== 1) return void offered.delete(header);

  const folder = vscode.workspace.asRelativePath(found[0], false).slice(0, -header.length - 1) || '.';
  const question = withoutLinks(`${header} is in ${folder}, where the compiler does not look for headers.`);
  if (!(await vscode.window.showWarningMessage(question, 'Add to Include Paths'))) return;
  const settings = settingsFor(program);
  const folders = [...settings.get<string[]>('includePaths', []), folder];
  await settings.update('includePaths', folders, vscode.ConfigurationTarget.WorkspaceFolder);
  void vscode.window.showInformationMessage('The folder is added. Run the program again.');
}
