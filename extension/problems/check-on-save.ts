// Compile errors and broken kernel restrictions, each time that a file of a SYCL program is saved.
import { existsSync } from 'node:fs';
import * as vscode from 'vscode';
import { configuredLaunch, launchOf, settingsFor, withSettings } from '../launch-settings';
import { buildProgram } from '../runs';
import { isHeader, isSyclDocument, isSourceDocument } from '../source-file';
import { AttemptProblems, forgetProblemsIn, problemList } from './problems-view';

/** Run and Debug save first. This leaves them the time to cancel the check, whose work they do themselves. */
const DELAY_MS = 400;

/** The programs to check, in order. A check that is cancelled keeps its place for the next save. */
const due = new Set<string>();
let pending: AbortController | undefined;

/** `program` is about to be built anyway. The other programs' checks start over. */
export function cancelCheck(program: string): void {
  due.delete(vscode.Uri.file(program).fsPath);
  schedule([]);
}

async function check(program: string, signal: AbortSignal): Promise<void> {
  const file = vscode.Uri.file(program);
  if (!existsSync(program)) return forgetProblemsIn([file]);
  const launch = withSettings(launchOf(file));
  const link = problemList.failsToLink(program);
  const problems = new AttemptProblems(launch, link);
  const building = buildProgram({ ...launch, link }, {}, signal);
  void vscode.window.withProgress({ location: vscode.ProgressLocation.Window, title: 'Checking SYCL' }, () => building);
  const report = await building;
  if (report.error) throw new Error(report.error);
  if (!signal.aborted) problems.ended(report);
}

async function checkAll(signal: AbortSignal): Promise<void> {
  for (const program of due) {
    if (signal.aborted) return;
    await check(program, signal).catch((error: Error) =>
      vscode.window.setStatusBarMessage(`SYCL Scope: ${error.message}`, 8000),
    );
    if (!signal.aborted) due.delete(program);
  }
}

function schedule(programs: readonly string[]): void {
  for (const program of programs) if (settingsFor(vscode.Uri.file(program)).get('checkOnSave')) due.add(program);
  pending?.abort();
  const { signal } = (pending = new AbortController());
  if (due.size > 0) setTimeout(() => void checkAll(signal), DELAY_MS);
}

/** The programs that a file is part of. Any of them may include a header. */
function programsOf(document: vscode.TextDocument): string[] {
  const { uri } = document;
  if (isHeader(uri)) return [...problemList.latestProgram(), ...problemList.programsWithBuildProblems()];
  const known = problemList.programsOf(uri.fsPath);
  const entry = configuredLaunch(uri);
  // An entry for whichever file is open does not make every C++ file ours.
  const listed = entry !== undefined && vscode.Uri.file(entry.program).fsPath !== uri.fsPath;
  if (listed) return [entry.program, ...known.filter((program) => program !== uri.fsPath)];
  return known.length === 0 && isSyclDocument(document) ? [uri.fsPath] : known;
}

export function registerCheckOnSave(): vscode.Disposable[] {
  return [
    vscode.workspace.onDidSaveTextDocument((document) => isSourceDocument(document) && schedule(programsOf(document))),
    vscode.workspace.onDidChangeConfiguration((change) => {
      const sections = ['launch', 'syclscope.includePaths', 'syclscope.defines', 'syclscope.standard'];
      if (sections.some((section) => change.affectsConfiguration(section)))
        schedule(problemList.programsWithBuildProblems());
    }),
    { dispose: () => pending?.abort() },
  ];
}
