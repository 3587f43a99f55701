// Findings and compile errors in the Problems view.
import * as vscode from 'vscode';
import { getOrAdd } from '../../runtime/base/maps';
import type { Finding } from '../../runtime/findings/finding';
import { countedMessage, isCompilerWarning, withPlainQuotes } from '../../runtime/findings/finding-text';
import type { BuildRequest, RunReport } from '../../runtime/session/request';
import { sourcesNamedBy } from '../../runtime/compiler/toolchain/source-patterns';
import { characterAt, type SourceLocation } from '../../runtime/base/source-location';
import { linesOfFile } from '../../runtime/platform/source-text';
import { isWithin } from '../../runtime/platform/host-files';
import { nodePlatform as platform } from '../../runtime/platform/node/node-platform';
import { registerCommand } from '../commands';
import { operandsOf } from '../source-text';
import { offerHeaderFolder } from './missing-header';
import { movedLine } from './moved-line';
import { type Attempt, type Problem, ProblemList } from './problem-list';

const collection = vscode.languages.createDiagnosticCollection('syclscope');
export const problemList = new ProblemList();
/** The lines of the files that an attempt's findings name, as they were then. */
const seenBy = new WeakMap<Attempt, Map<string, readonly string[]>>();

/** Underlines the operand or the word at the column, or else the whole statement. */
function locate({ file, line, column }: SourceLocation): vscode.Location {
  const uri = vscode.Uri.file(file);
  const row = Math.max(line - 1, 0);
  const document = vscode.workspace.textDocuments.find((open) => open.uri.toString() === uri.toString());
  if (!document || row >= document.lineCount) {
    return new vscode.Location(uri, new vscode.Position(row, Math.max(column - 1, 0)));
  }
  const { text, firstNonWhitespaceCharacterIndex: indent } = document.lineAt(row);
  const at = characterAt(text, column);
  const word = /^[\w:]+/.exec(text.slice(at))?.[0];
  const { start, end } =
    operandsOf(text).find((operand) => operand.start === at) ??
    (word && column > 0 ? { start: at, end: at + word.length } : { start: indent, end: text.trimEnd().length });
  return new vscode.Location(uri, new vscode.Range(row, start, row, end));
}

function ageOf({ stage, passedOver }: Problem, edited: boolean): string | false {
  if (passedOver) return 'An earlier run found this. The latest run did not check for it.';
  return (
    edited && stage === 'run' && 'The file has changed since this was found. Run it again to see whether it is mended.'
  );
}

function conditionsOf({ model = 'default', schedule }: Finding): string | false {
  const parts = [model !== 'default' && `the model ${model}`, schedule && `the schedule ${schedule}`].filter(Boolean);
  return parts.length > 0 && `Found under ${parts.join(' and ')}.`;
}

function toDiagnostic(problem: Problem, present: Map<string, readonly string[]>): [vscode.Uri, vscode.Diagnostic] {
  const { finding, attempt } = problem;
  const versions = (file: string): (readonly string[])[] =>
    [seenBy.get(attempt)!, present].map((lines) => getOrAdd(lines, file, () => linesOfFile(platform, file)));
  const place = (at: SourceLocation): vscode.Location => {
    const [before, after] = versions(at.file);
    return locate({ ...at, line: movedLine(at.line, before, after) });
  };
  const [before, after] = versions(finding.file);
  const age = ageOf(problem, before.join('\n') !== after.join('\n'));
  const message = [countedMessage(finding), finding.hint && `Hint: ${finding.hint}`, conditionsOf(finding), age]
    .filter(Boolean)
    .join('\n');
  const { uri, range } = place(finding);
  const { Error, Warning } = vscode.DiagnosticSeverity;
  const diagnostic = new vscode.Diagnostic(
    range,
    withPlainQuotes(message),
    finding.severity === 'error' ? Error : Warning,
  );
  const query = JSON.stringify([finding.code]);
  diagnostic.source = 'SYCL Scope';
  if (!isCompilerWarning(finding))
    diagnostic.code = {
      value: finding.code,
      target: vscode.Uri.from({ scheme: 'command', path: 'syclscope.explainFinding', query }),
    };
  diagnostic.relatedInformation = finding.related.map(
    (related) => new vscode.DiagnosticRelatedInformation(place(related), withPlainQuotes(related.message)),
  );
  return [uri, diagnostic];
}

function draw(): void {
  const present = new Map<string, readonly string[]>();
  // Several programs may share a header, and so a finding.
  const distinct = new Map<string, [vscode.Uri, vscode.Diagnostic[]]>();
  for (const problem of problemList.problems) {
    const [uri, diagnostic] = toDiagnostic(problem, present);
    const { line, character } = diagnostic.range.start;
    distinct.set(`${uri} ${line} ${character} ${problem.finding.message}`, [uri, [diagnostic]]);
  }
  collection.clear();
  collection.set([...distinct.values()]);
}

/** Keeps Problems up to date through one build, run or verdict. */
export class AttemptProblems {
  private readonly attempt: Attempt;

  /** The request's paths are absolute. */
  constructor({ program, sources = [] }: Pick<BuildRequest, 'program' | 'sources'>, links = true) {
    const files = [program, ...sources.flatMap((place) => sourcesNamedBy(platform, place))].map(
      (file) => vscode.Uri.file(file).fsPath,
    );
    this.attempt = { program: files[0], sources: files, links };
    seenBy.set(this.attempt, new Map());
    problemList.begin(this.attempt);
  }

  found(findings: readonly Finding[]): void {
    problemList.found(this.attempt, findings);
    draw();
  }

  started(): void {
    problemList.started(this.attempt);
    draw();
  }

  ended(...reports: RunReport[]): void {
    problemList.ended(this.attempt, reports);
    draw();
    const program = vscode.Uri.file(this.attempt.program);
    for (const finding of reports.flatMap(({ findings }) => findings)) void offerHeaderFolder(program, finding);
  }
}

export function revealProblems(): void {
  void vscode.commands.executeCommand('workbench.panel.markers.view.focus');
}

export function forgetProblemsIn(places: readonly vscode.Uri[]): void {
  problemList.forget((file) => places.some(({ fsPath }) => isWithin(platform.paths, fsPath, file)));
  draw();
}

export function registerProblems(): vscode.Disposable[] {
  return [
    collection,
    registerCommand('clearFindings', () => {
      problemList.forget(() => true);
      draw();
    }),
    vscode.workspace.onDidSaveTextDocument(() => problemList.problems.length > 0 && draw()),
    vscode.workspace.onDidDeleteFiles(({ files }) => forgetProblemsIn(files)),
    vscode.workspace.onDidRenameFiles(({ files }) => forgetProblemsIn(files.map(({ oldUri }) => oldUri))),
  ];
}
