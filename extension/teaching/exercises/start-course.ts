import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import * as vscode from 'vscode';
import { copyCourse } from '../../../runtime/course/copy-course';
import { exercisesIn, STARTING_FILE } from '../../../runtime/course/layout';
import { nodePlatform as platform } from '../../../runtime/platform/node/node-platform';
import { withoutLinks } from '../../commands';
import { openExercise } from './task-panel';

const COURSE_FOLDER = 'sycl-course';
/** Opening a folder restarts the extension, so the exercise to show then is handed on in the stored state. */
const TO_OPEN_KEY = 'exerciseToOpen.v1';
/** The source has half the window, and the task the other half. */
const COURSE_SETTINGS = { 'editor.minimap.enabled': false, 'editor.wordWrap': 'on' };

/** A new folder opens in Restricted Mode, where this extension is off and so cannot say why. */
async function agreesToOpen(folder: string): Promise<boolean> {
  if (!vscode.workspace.getConfiguration('security.workspace.trust').get('enabled')) return true;
  const detail = 'If its window says "Restricted Mode", choose Manage and then Trust. Until then, no exercise can run.';
  const options = { modal: true, detail };
  return (await vscode.window.showInformationMessage(`Your course is in ${folder}.`, options, 'Open It')) !== undefined;
}

function giveSettings(folder: string): void {
  const file = path.join(folder, '.vscode', 'settings.json');
  if (existsSync(file)) return;
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, `${JSON.stringify(COURSE_SETTINGS, undefined, 2)}\n`);
}

export async function startCourse(state: vscode.Memento): Promise<void> {
  const [picked] =
    (await vscode.window.showOpenDialog({
      title: 'Choose a Folder for Your Copy of the Course',
      openLabel: 'Put the Course Here',
      canSelectFiles: false,
      canSelectFolders: true,
      defaultUri: vscode.workspace.workspaceFolders?.[0]?.uri ?? vscode.Uri.file(os.homedir()),
    })) ?? [];
  if (!picked) return;

  // Fifteen folders would be clutter among the user's other files.
  const suits =
    !existsSync(picked.fsPath) ||
    readdirSync(picked.fsPath).length === 0 ||
    exercisesIn(platform, picked.fsPath).length > 0;
  const folder = suits ? picked.fsPath : path.join(picked.fsPath, COURSE_FOLDER);
  const { kept } = copyCourse(platform, folder);
  const first = vscode.Uri.file(path.join(exercisesIn(platform, folder)[0], STARTING_FILE));

  if (vscode.workspace.getWorkspaceFolder(first)) {
    const untouched = kept.length > 0 ? ' The files that were there already are as you left them.' : '';
    // The notice comes last, or whoever acts on it would still have the exercise from before in front of them.
    await openExercise(first);
    return void vscode.window.showInformationMessage(withoutLinks(`Your course is in ${folder}.${untouched}`));
  }
  giveSettings(folder);
  if (!(await agreesToOpen(folder))) return;
  await state.update(TO_OPEN_KEY, first.fsPath);
  const forceNewWindow = vscode.workspace.workspaceFolders !== undefined;
  await vscode.commands.executeCommand('vscode.openFolder', vscode.Uri.file(folder), { forceNewWindow });
}

/** In the window that `startCourse` opened, shows the first exercise. */
export async function resumeStart(state: vscode.Memento): Promise<void> {
  const file = state.get<string>(TO_OPEN_KEY);
  if (!file || !vscode.workspace.getWorkspaceFolder(vscode.Uri.file(file))) return;
  await state.update(TO_OPEN_KEY, undefined);
  await openExercise(vscode.Uri.file(file));
}
