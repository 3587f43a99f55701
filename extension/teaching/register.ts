// Everything for learners and teachers.
import path from 'node:path';
import * as vscode from 'vscode';
import { registerCommand } from '../commands';
import { registerExercises } from './exercises/exercise-commands';
import { configureHeaders } from './language/configure-headers';
import { provideHover } from './language/hovers';
import { registerLessons } from './lessons/lesson-commands';
import { openSample } from './open-sample';
import { profile } from './profile/profile-panel';

export function registerTeaching(context: vscode.ExtensionContext): void {
  const storage = (name: string): string => path.join(context.globalStorageUri.fsPath, name);
  context.subscriptions.push(
    ...registerExercises(context.globalState),
    ...registerLessons(),
    registerCommand('openSample', (name?: string) => openSample(storage('samples'), name)),
    registerCommand('profile', profile),
    registerCommand('configureHeaders', () => configureHeaders(storage('headers'))),
    vscode.languages.registerHoverProvider('cpp', { provideHover }),
  );
}
