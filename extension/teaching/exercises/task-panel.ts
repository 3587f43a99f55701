// An exercise's task, beside its source.
import path from 'node:path';
import * as vscode from 'vscode';
import { fileIn, TASK_FILE } from '../../../runtime/course/layout';
import { readText } from '../../../runtime/platform/source-text';
import { nodePlatform as platform } from '../../../runtime/platform/node/node-platform';
import { MarkdownPanel } from '../../webview/markdown-panel';

const panel = new MarkdownPanel('syclscope.task', { viewColumn: vscode.ViewColumn.Two, preserveFocus: true });
/** The exercise whose task the panel has, if it is open. */
let shown: string | undefined;

function taskOf(folder: string): string | undefined {
  const file = fileIn(platform, folder, TASK_FILE);
  return file && readText(platform, file);
}

export async function showSource(file: vscode.Uri): Promise<void> {
  await vscode.window.showTextDocument(file, { viewColumn: vscode.ViewColumn.One, preview: false });
}

export async function openExercise(file: vscode.Uri): Promise<void> {
  await showSource(file);
  const folder = path.dirname(file.fsPath);
  const task = taskOf(folder);
  if (task === undefined) return;
  shown = folder;
  await panel.show('Task', task, vscode.Uri.file(folder));
  // A column that has just been made becomes the active one, and would get whatever is opened next.
  await showSource(file);
}

/** An open task is always that of the exercise in view. */
export async function followWithTask(folder: string): Promise<void> {
  if (shown === undefined || shown === folder) return;
  shown = folder;
  await panel.update(taskOf(folder) ?? 'This exercise has no written task.', vscode.Uri.file(folder));
}
