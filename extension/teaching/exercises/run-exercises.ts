// Gets verdicts for the CodeLens and the Test Explorer, and shows each wherever it belongs.
import path from 'node:path';
import * as vscode from 'vscode';
import type { ExerciseDevice, Verdict } from '../../../runtime/course/verdict';
import { nodePlatform as platform } from '../../../runtime/platform/node/node-platform';
import { launchOf, withSettings } from '../../launch-settings';
import { engine } from '../../load-engine';
import { cancelCheck } from '../../problems/check-on-save';
import { AttemptProblems } from '../../problems/problems-view';
import { ProgressDisplay } from '../../running/progress';
import { inTerminal } from '../../running/run-terminal';
import { chooseSource } from '../../source-file';
import { connectGpu } from '../../webgpu/connector';
import type { ExerciseTree } from './exercise-tree';
import { hidePicturesUnlessFor, showPictures } from './pictures-panel';
import { openExercise } from './task-panel';

const textOf = (verdict: Verdict): string =>
  engine().formatVerdict(verdict, { color: true, displayPath: (file) => vscode.workspace.asRelativePath(file) });

async function judge(file: vscode.Uri, device: ExerciseDevice, stopper: AbortController): Promise<Verdict> {
  await chooseSource(file);
  cancelCheck(file.fsPath);
  const problems = new AttemptProblems({ program: file.fsPath });
  const { includePaths, defines, standard, allowedFolders } = withSettings(launchOf(file));
  const display = new ProgressDisplay(() => stopper.abort());
  try {
    const verdict = await engine().judgeExercise(platform, path.dirname(file.fsPath), {
      ...{ includePaths, defines, standard, allowedFolders, device },
      gpu: connectGpu,
      signal: stopper.signal,
      progress: (step) => display.progress(step),
    });
    problems.ended(...verdict.runs.map(({ report }) => report));
    return verdict;
  } finally {
    display.close();
  }
}

function messagesOf({ problems, runs }: Verdict): vscode.TestMessage[] {
  const { describeProblem, describeRun } = engine();
  return problems.map((problem) => {
    if (!problem.difference) return new vscode.TestMessage(problem.message);
    const { expected = '', printed = '' } = problem.difference;
    return vscode.TestMessage.diff(`${describeRun(runs.at(-1)!)}: ${describeProblem(problem)}`, expected, printed);
  });
}

/** Judges the requested exercises in turn. `show` gets the text of each outcome. */
export async function runExercises(
  tree: ExerciseTree,
  request: vscode.TestRunRequest,
  device: ExerciseDevice,
  stopper = new AbortController(),
  show?: (text: string) => void,
): Promise<boolean> {
  const run = tree.controller.createTestRun(request);
  run.token.onCancellationRequested(() => stopper.abort());
  const items = tree.requested(request);
  let allPassed = true;
  for (const item of items) run.enqueued(item);
  for (const item of items) {
    let text: string;
    try {
      run.started(item);
      const verdict = await judge(item.uri!, device, stopper);
      if (verdict.passed) run.passed(item);
      else run.failed(item, messagesOf(verdict));
      tree.record(item, verdict.passed);
      if (items.length === 1) showPictures(verdict);
      else hidePicturesUnlessFor();
      allPassed &&= verdict.passed;
      text = textOf(verdict);
    } catch (error) {
      text = stopper.signal.aborted ? 'Stopped.\n' : `${(error as Error).message}\n`;
      if (stopper.signal.aborted) run.skipped(item);
      else run.errored(item, new vscode.TestMessage(text));
      hidePicturesUnlessFor();
      allPassed = false;
    }
    run.appendOutput(`${text}\n`.replaceAll('\n', '\r\n'), undefined, item);
    show?.(text);
  }
  run.end();
  return allPassed;
}

async function congratulate(tree: ExerciseTree, item: vscode.TestItem): Promise<void> {
  const next = tree.nextAfter(item);
  const message = next ? `Well done! That makes ${item.parent?.description}.` : 'Well done! The course is complete.';
  const choice = await vscode.window.showInformationMessage(message, ...(next ? ['Next Exercise'] : []));
  if (choice && next?.uri) await openExercise(next.uri);
}

/** Judges one exercise with the verdict in the terminal, and offers the next one after a pass. */
export async function runInTerminal(tree: ExerciseTree, file: vscode.Uri, device: ExerciseDevice): Promise<void> {
  const item = tree.itemFor(file);
  const request = new vscode.TestRunRequest([item], undefined, undefined, false, true);
  const passed = await inTerminal(`Checking ${vscode.workspace.asRelativePath(file)}`, (terminal) =>
    runExercises(tree, request, device, terminal.stopper, (text) => terminal.print(text)),
  );
  if (passed) void congratulate(tree, item);
}
