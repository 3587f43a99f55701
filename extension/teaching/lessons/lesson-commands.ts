import { readdirSync } from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { installedPath } from '../../../runtime/platform/node/installation';
import { registerCommand } from '../../commands';
import { readLesson } from './lesson-player';
import { recordStop } from './lesson-recorder';
import { LESSON_VIEW, LessonView } from './lesson-view';

interface LessonItem extends vscode.QuickPickItem {
  readonly file: string;
}

function itemOf(file: string, description?: string): LessonItem {
  try {
    const { title, text } = readLesson(file);
    return { file, label: title, description, detail: text.replace(/\s+/g, ' ') };
  } catch (error) {
    return { file, label: path.basename(file), description, detail: (error as Error).message };
  }
}

/** Our lessons and the workspace's. A copy of one of ours in the workspace takes its place. */
async function chooseLesson(): Promise<string | undefined> {
  const found = await vscode.workspace.findFiles('**/*.lesson', '**/node_modules/**');
  const own = found.map(({ fsPath }) => fsPath).sort();
  const inWorkspace = own.map((file) => itemOf(file, vscode.workspace.asRelativePath(file)));
  const shipped = readdirSync(installedPath('samples', 'lessons'))
    .filter((name) => name.endsWith('.lesson'))
    .map((name) => itemOf(installedPath('samples', 'lessons', name)))
    .filter(({ label }) => !inWorkspace.some((item) => item.label === label));
  return (await vscode.window.showQuickPick([...inWorkspace, ...shipped], { title: 'Play a Lesson' }))?.file;
}

function provideCodeLenses({ uri }: vscode.TextDocument): vscode.CodeLens[] {
  const command = { title: 'Play lesson', command: 'syclscope.playLesson', arguments: [uri] };
  return [new vscode.CodeLens(new vscode.Range(0, 0, 0, 0), command)];
}

export function registerLessons(): vscode.Disposable[] {
  const view = new LessonView();
  return [
    vscode.window.registerWebviewViewProvider(LESSON_VIEW, view),
    vscode.languages.registerCodeLensProvider({ language: 'sycl-lesson', scheme: 'file' }, { provideCodeLenses }),
    registerCommand('playLesson', async (given?: vscode.Uri) => {
      const file = given instanceof vscode.Uri ? given.fsPath : await chooseLesson();
      if (!file) return;
      await vscode.workspace.textDocuments.find(({ fileName, isDirty }) => isDirty && fileName === file)?.save();
      await view.play(file);
    }),
    registerCommand('nextStop', () => view.step(1)),
    registerCommand('previousStop', () => view.step(-1)),
    registerCommand('endLesson', () => view.end()),
    registerCommand('recordStop', recordStop),
  ];
}
