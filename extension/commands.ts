import * as vscode from 'vscode';

/** Registers `syclscope.NAME`. What it throws is shown as it is, without VS Code's "command failed" around it. */
export function registerCommand<Arguments extends unknown[]>(
  name: string,
  run: (...args: Arguments) => unknown,
): vscode.Disposable {
  return vscode.commands.registerCommand(`syclscope.${name}`, async (...args: Arguments) => {
    try {
      return await run(...args);
    } catch (error) {
      void vscode.window.showErrorMessage(withoutLinks(error instanceof Error ? error.message : String(error)));
      return undefined;
    }
  });
}

/** A notification turns `[text](target)` into a link, and messages quote the user's code. */
export function withoutLinks(text: string): string {
  return text.replaceAll('](', ']\u200b(');
}

/** An item of the status bar that runs `syclscope.COMMAND`. */
export function statusItem(id: string, name: string, command: string, priority: number): vscode.StatusBarItem {
  const item = vscode.window.createStatusBarItem(id, vscode.StatusBarAlignment.Left, priority);
  return Object.assign(item, { name, command: `syclscope.${command}` });
}

/** Lets the user choose a row of a table, and gives its name. */
export async function pickRow<Name extends string>(
  title: string,
  rows: Readonly<Record<Name, vscode.QuickPickItem>>,
  selected?: string,
): Promise<Name | undefined> {
  const names = Object.keys(rows) as Name[];
  const items = names.map((name) => ({ ...rows[name], name, description: name === selected ? 'selected' : undefined }));
  return (await vscode.window.showQuickPick(items, { title }))?.name;
}
