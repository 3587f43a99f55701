// Everything for learners and teachers. What a command needs beyond the editor is loaded when it first runs.
import path from 'node:path';
import * as vscode from 'vscode';
import { registerCommand } from '../commands';
import { registerExercises } from './exercises/exercise-commands';
import { registerLessons } from './lessons/lesson-commands';
import { openSample } from './open-sample';

export function registerTeaching(context: vscode.ExtensionContext): void {
  const storage = (name: string): string => path.join(context.globalStorageUri.fsPath, name);
  context.subscriptions.push(
    ...registerExercises(context.globalState),
    ...registerLessons(),
    registerCommand('openSample', (name?: string) => openSample(storage('samples'), name)),
    registerCommand('profile', async (file?: vscode.Uri) => (await import('./profile/profile-panel')).profile(file)),
    registerCommand('configureHeaders', async () =>
      (await import('./language/configure-headers')).configureHeaders(storage('headers')),
    ),
    vscode.languages.registerHoverProvider('cpp', {
      provideHover: async (document, position) => (await import('./language/hovers')).provideHover(document, position),
    }),
  );
}
