import type * as vscode from 'vscode';
import { registerProblems } from './problems';

export function activate(context: vscode.ExtensionContext): void {
  context.subscriptions.push(...registerProblems());
}
