import { existsSync } from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { type Exercise, PICTURE_ARGUMENT, readExercise } from '../../../runtime/course/exercise';
import { isExerciseSource, SOLUTION_FILE, STARTING_FILE } from '../../../runtime/course/layout';
import type { ExerciseDevice } from '../../../runtime/course/verdict';
import { registerCommand, withoutLinks } from '../../commands';
import { debugFile } from '../../debugging/launch';
import { visibleSource } from '../../source-file';
import { entryOffset } from '../../source-text';
import { ExerciseTree } from './exercise-tree';
import { resumeStart, startCourse } from './start-course';

const LENSES = {
  runExercise: 'Run exercise',
  debugExercise: 'Debug',
  runExerciseOnWebGpu: 'Run on WebGPU',
  showHint: 'Hint',
  compareWithSolution: 'Compare with solution',
};

/** How many of each exercise's hints have been shown. */
const hintsShown = new Map<string, number>();

function sourceOf(given?: vscode.Uri): vscode.Uri {
  const file = given instanceof vscode.Uri ? given : visibleSource()?.uri;
  if (!file || !isExerciseSource(file.fsPath)) throw new Error(`Open the ${STARTING_FILE} of an exercise first.`);
  return file;
}

const exerciseOf = (file: vscode.Uri): Exercise => readExercise(path.dirname(file.fsPath));

function provideCodeLenses(document: vscode.TextDocument): vscode.CodeLens[] {
  if (document.uri.scheme !== 'file' || !isExerciseSource(document.fileName)) return [];
  const at = document.positionAt(entryOffset(document.getText()) ?? 0);
  return Object.entries(LENSES).map(
    ([name, title]) =>
      new vscode.CodeLens(new vscode.Range(at, at), { title, command: `syclscope.${name}`, arguments: [document.uri] }),
  );
}

/** The session has the first case's arguments, so it shows what the verdict saw. */
function debugExercise(file: vscode.Uri): Promise<boolean> {
  const args = exerciseOf(file).cases[0].args.map((given) => (given === PICTURE_ARGUMENT ? 'result.png' : given));
  return debugFile(file, { args });
}

async function showHint(file: vscode.Uri): Promise<void> {
  const { hints } = exerciseOf(file);
  if (hints.length === 0) return void vscode.window.showInformationMessage('This exercise has no hints.');
  const index = (hintsShown.get(file.fsPath) ?? 0) % hints.length;
  hintsShown.set(file.fsPath, index + 1);
  const last = index === hints.length - 1;
  const message = withoutLinks(`Hint ${index + 1} of ${hints.length}: ${hints[index]}`);
  // A notification with a button opens at its full height.
  const choice = await vscode.window.showInformationMessage(message, last ? 'Close' : 'Another Hint');
  if (choice && !last) await showHint(file);
}

async function compareWithSolution(file: vscode.Uri): Promise<void> {
  const solution = vscode.Uri.joinPath(file, '..', SOLUTION_FILE);
  if (!existsSync(solution.fsPath)) throw new Error('This exercise was handed out without its solution.');
  await vscode.commands.executeCommand('vscode.diff', solution, file, 'The solution ↔ Yours');
}

function noteActiveEditor(): void {
  const document = visibleSource();
  void vscode.commands.executeCommand(
    'setContext',
    'syclscope.inExercise',
    !!document && isExerciseSource(document.fileName),
  );
}

function addRunProfiles(tree: ExerciseTree): void {
  const { Run, Debug } = vscode.TestRunProfileKind;
  const runOn = (device: ExerciseDevice) => async (request: vscode.TestRunRequest) => {
    await (await import('./run-exercises')).runExercises(tree, request, device);
  };
  tree.controller.createRunProfile('Run on the CPU', Run, runOn('cpu'), true);
  tree.controller.createRunProfile('Run on WebGPU', Run, runOn('webgpu'));
  tree.controller.createRunProfile('Debug', Debug, async (request) => {
    await vscode.commands.executeCommand('syclscope.debugExercise', tree.requested(request)[0]?.uri);
  });
}

export function registerExercises(state: vscode.Memento): vscode.Disposable[] {
  const tree = new ExerciseTree(state);
  const runOn = (device: ExerciseDevice) => async (file?: vscode.Uri) =>
    (await import('./run-exercises')).runInTerminal(tree, sourceOf(file), device);
  addRunProfiles(tree);
  noteActiveEditor();
  void resumeStart(state);
  return [
    tree,
    vscode.languages.registerCodeLensProvider(
      { language: 'cpp', pattern: `**/${STARTING_FILE}` },
      { provideCodeLenses },
    ),
    vscode.window.onDidChangeActiveTextEditor(noteActiveEditor),
    registerCommand('startCourse', async () => {
      await startCourse(state);
      await tree.refresh();
    }),
    registerCommand('runExercise', runOn('cpu')),
    registerCommand('runExerciseOnWebGpu', runOn('webgpu')),
    registerCommand('debugExercise', (file?: vscode.Uri) => debugExercise(sourceOf(file))),
    registerCommand('showHint', (file?: vscode.Uri) => showHint(sourceOf(file))),
    registerCommand('compareWithSolution', (file?: vscode.Uri) => compareWithSolution(sourceOf(file))),
  ];
}
