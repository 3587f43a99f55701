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
