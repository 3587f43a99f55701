import path from 'node:path';
import * as vscode from 'vscode';
import type { Exercise } from '../../../runtime/course/exercise';
import {
  fileIn,
  isExerciseSource,
  PICTURE_ARGUMENT,
  SOLUTION_FILE,
  STARTING_FILE,
  TASK_FILE,
} from '../../../runtime/course/layout';
import type { ExerciseDevice } from '../../../runtime/course/verdict';
import { nodePlatform as platform } from '../../../runtime/platform/node/node-platform';
import { registerCommand } from '../../commands';
import { debugFile } from '../../debugging/launch';
import { engine } from '../../load-engine';
import { visibleSource } from '../../source-file';
import { entryOffset } from '../../source-text';
import { ExerciseTree } from './exercise-tree';
import { HINTS_VIEW, HintsView } from './hints-view';
import { LearnerProgress } from './learner-progress';
import { hidePicturesUnlessFor } from './pictures-panel';
import { runExercises, runInTerminal } from './run-exercises';
import { resumeStart, startCourse } from './start-course';
import { followWithTask, openExercise, showSource } from './task-panel';

const LENSES = {
  runExercise: 'Run exercise',
  debugExercise: 'Debug',
  runExerciseOnWebGpu: 'Run on WebGPU',
  showHint: 'Hint',
  compareWithSolution: 'Compare with solution',
};

function sourceOf(given?: vscode.Uri): vscode.Uri {
  const file = given instanceof vscode.Uri ? given : visibleSource()?.uri;
  if (!file || !isExerciseSource(platform, file.fsPath))
    throw new Error(`Open the ${STARTING_FILE} of an exercise first.`);
  return file;
}

const exerciseOf = (file: vscode.Uri): Exercise => engine().readExercise(platform, path.dirname(file.fsPath));

function provideCodeLenses(document: vscode.TextDocument): vscode.CodeLens[] {
  if (document.uri.scheme !== 'file' || !isExerciseSource(platform, document.fileName)) return [];
  const lens = (offset: number, name: string, title: string): vscode.CodeLens => {
    const { range } = document.lineAt(document.positionAt(offset));
    return new vscode.CodeLens(range, { title, command: `syclscope.${name}`, arguments: [document.uri] });
  };
  const entry = entryOffset(document.getText()) ?? 0;
  const hasTask = fileIn(platform, path.dirname(document.fileName), TASK_FILE) !== undefined;
  return [
    ...(hasTask ? [lens(0, 'showTask', 'Show the task')] : []),
    ...Object.entries(LENSES).map(([name, title]) => lens(entry, name, title)),
  ];
}

/** The session has the first case's arguments, so it shows what the verdict saw. */
async function debugExercise(file: vscode.Uri): Promise<boolean> {
  const args = exerciseOf(file).cases[0].args.map((given) => (given === PICTURE_ARGUMENT ? 'result.png' : given));
  await showSource(file);
  return debugFile(file, { args });
}

async function compareWithSolution(file: vscode.Uri): Promise<void> {
  const solution = fileIn(platform, path.dirname(file.fsPath), SOLUTION_FILE);
  if (!solution) throw new Error('This exercise was handed out without its solution.');
  await vscode.commands.executeCommand('vscode.diff', vscode.Uri.file(solution), file, 'The solution ↔ Yours');
}

function noteActiveEditor(hints: HintsView): void {
  const file = visibleSource()?.fileName;
  const inExercise = file !== undefined && isExerciseSource(platform, file);
  void vscode.commands.executeCommand('setContext', 'syclscope.inExercise', inExercise);
  if (!inExercise) return;
  const folder = path.dirname(file);
  hints.hideUnlessFor(folder);
  hidePicturesUnlessFor(folder);
  void followWithTask(folder);
}

function addRunProfiles(tree: ExerciseTree): void {
  const { Run, Debug } = vscode.TestRunProfileKind;
  const runOn = (device: ExerciseDevice) => async (request: vscode.TestRunRequest) => {
    await runExercises(tree, request, device);
  };
  tree.controller.createRunProfile('Run on the CPU', Run, runOn('cpu'), true);
  tree.controller.createRunProfile('Run on WebGPU', Run, runOn('webgpu'));
  tree.controller.createRunProfile('Debug', Debug, async (request) => {
    await vscode.commands.executeCommand('syclscope.debugExercise', tree.requested(request)[0]?.uri);
  });
}

export function registerExercises(state: vscode.Memento): vscode.Disposable[] {
  const progress = new LearnerProgress(state);
  const tree = new ExerciseTree(progress);
  const runOn = (device: ExerciseDevice) => (file?: vscode.Uri) => runInTerminal(tree, sourceOf(file), device);
  const hints = new HintsView(progress);
  addRunProfiles(tree);
  noteActiveEditor(hints);
  void resumeStart(state);
  return [
    ...tree.subscriptions,
    vscode.window.registerWebviewViewProvider(HINTS_VIEW, hints),
    vscode.languages.registerCodeLensProvider(
      { language: 'cpp', pattern: `**/${STARTING_FILE}` },
      { provideCodeLenses },
    ),
    vscode.window.onDidChangeActiveTextEditor(() => noteActiveEditor(hints)),
    registerCommand('startCourse', async () => {
      await startCourse(state);
      await tree.refresh();
    }),
    registerCommand('runExercise', runOn('cpu')),
    registerCommand('runExerciseOnWebGpu', runOn('webgpu')),
    registerCommand('debugExercise', (file?: vscode.Uri) => debugExercise(sourceOf(file))),
    registerCommand('showHint', (file?: vscode.Uri) => hints.showNext(exerciseOf(sourceOf(file)))),
    registerCommand('showTask', (file?: vscode.Uri) => openExercise(sourceOf(file))),
    registerCommand('compareWithSolution', (file?: vscode.Uri) => compareWithSolution(sourceOf(file))),
  ];
}
