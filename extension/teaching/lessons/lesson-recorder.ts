import { existsSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import type { LaunchArguments, Place, ReplyOf } from '../../../debug-adapter/requests';
import { withoutLinks } from '../../commands';
import { DEBUG_TYPE } from '../../debuggee';
import { formatHeading, parseLesson, type StopView, withStop } from './lesson-file';
import { headingOfLaunch, launchOfLesson, stopAtPlace } from './stop-place';

const TITLE = 'Record This Stop';

/** The lesson that each program's stops go to. */
const lessonFiles = new Map<string, string>();

function ask(prompt: string, options: vscode.InputBoxOptions = {}): Thenable<string | undefined> {
  return vscode.window.showInputBox({ title: TITLE, prompt, ignoreFocusOut: true, ...options });
}

/** A lesson is a file beside its program. Naming one that exists adds to it. */
async function chooseLesson(launch: LaunchArguments): Promise<string | undefined> {
  const known = lessonFiles.get(launch.program);
  if (known && existsSync(known)) return known;
  const { dir, name } = path.parse(launch.program);
  const given = await ask('Name the lesson file. If it exists, stops are added to its end.', {
    value: `${name}.lesson`,
  });
  if (!given?.trim()) return undefined;
  return path.resolve(dir, given.trim().replace(/(\.lesson)?$/, '.lesson'));
}

async function chooseView(session: vscode.DebugSession, place: Place): Promise<StopView | undefined> {
  const { memories }: ReplyOf<'sycl/memories'> = await session.customRequest('sycl/memories', {});
  const inKernel: [string, StopView][] = [
    ['The nd-range grid', { kind: 'grid' }],
    ['Barrier state', { kind: 'barriers' }],
  ];
  const choices: [string, StopView][] = [
    ['Variables', { kind: 'variables' }],
    ...(place.globalId ? inKernel : []),
    ...memories.map(({ name }): [string, StopView] => [`Memory: ${name}`, { kind: 'memory', subject: name }]),
    ['The task graph', { kind: 'task-graph' }],
  ];
  const items = choices.map(([label, view]) => ({ label, view }));
  const options = { title: TITLE, placeHolder: 'Which view goes with it?', ignoreFocusOut: true };
  return (await vscode.window.showQuickPick(items, options))?.view;
}

/** Adds the place where the debugger stands to a lesson. Nothing is written until every question is answered. */
export async function recordStop(): Promise<void> {
  const session = vscode.debug.activeDebugSession;
  if (session?.type !== DEBUG_TYPE) throw new Error('Stop a SYCL program in the debugger first.');
  const launch = session.configuration as vscode.DebugConfiguration & LaunchArguments;
  const place: Place = await session.customRequest('sycl/place', {});

  const file = await chooseLesson(launch);
  if (!file) return;
  const { dir: folder, name, base } = path.parse(file);
  const newHeading = formatHeading(headingOfLaunch(folder, name, launch));
  const existing = existsSync(file) ? await vscode.workspace.openTextDocument(file) : undefined;
  const lesson = parseLesson(existing?.getText() ?? newHeading);
  if (path.relative(launchOfLesson(folder, lesson).program, launch.program) !== '') {
    throw new Error(`${base} is a lesson about ${lesson.program}. Choose another name.`);
  }

  const title = await ask('Give this stop a title.', { value: `Stop ${lesson.stops.length + 1}` });
  if (title === undefined) return;
  const text = await ask('What should the learner notice here? You can edit this in the file later.');
  const view = text === undefined ? undefined : await chooseView(session, place);
  if (text === undefined || !view) return;

  const stop = { ...stopAtPlace(folder, lesson, place), title: title.trim() || 'Stop', text, view };
  if (existing) await rewrite(existing, withStop(existing.getText(), stop));
  else writeFileSync(file, withStop(newHeading, stop), { flag: 'wx' });
  lessonFiles.set(launch.program, file);
  const message = withoutLinks(`Stop ${lesson.stops.length + 1} is in ${base}.`);
  if (await vscode.window.showInformationMessage(message, 'Open It')) {
    await vscode.window.showTextDocument(vscode.Uri.file(file), { viewColumn: vscode.ViewColumn.Beside });
  }
}

/** Through the editor, which keeps the file's encoding, line endings and unsaved edits. */
async function rewrite(document: vscode.TextDocument, text: string): Promise<void> {
  const edit = new vscode.WorkspaceEdit();
  edit.replace(document.uri, new vscode.Range(0, 0, document.lineCount, 0), text);
  if (!(await vscode.workspace.applyEdit(edit)) || !(await document.save())) {
    throw new Error(`${path.basename(document.fileName)} could not be saved.`);
  }
}
