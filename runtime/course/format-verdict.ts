import { fileNameOf } from '../base/source-location';
import { formatFinding, paint, printable, type TextOptions } from '../findings/finding-text';
import { PICTURE_ARGUMENT } from './layout';
import type { CaseRun, Problem, Verdict } from './verdict';

const MOST_LINES = 30;

/** Such as `Run with 18 24`. The CPU goes unnamed, since it stands in for a GPU there, and the program may say so. */
export function describeRun({ args, device }: CaseRun): string {
  const shown = args.filter((argument) => argument !== PICTURE_ARGUMENT).join(' ');
  return `Run${shown && ` with ${shown}`}${device === 'webgpu' ? ' on WebGPU' : ''}`;
}

export function describeProblem({ message, difference }: Problem): string {
  if (!difference) return message;
  const { expected = '(no more of these lines)', printed = '(nothing)' } = difference;
  return `${message}\n  expected: ${expected}\n  printed:  ${printed}`;
}

function runLines(run: CaseRun, earlier: readonly CaseRun[], style: TextOptions): string[] {
  const output = (run.stdout + run.stderr).split(/\r?\n/);
  if (output.at(-1) === '') output.pop();
  const omitted = output.length - MOST_LINES;
  const notes = run.notes.filter((note) => !earlier.some((other) => other.notes.includes(note)));
  return [
    paint(printable(describeRun(run)), 'strong', style),
    ...output.slice(0, MOST_LINES).map((line) => `  | ${printable(line)}`),
    ...(omitted > 0 ? [`  (${omitted} more lines)`] : []),
    ...notes.map((note) => `  ${paint('note:', 'note', style)} ${printable(note)}`),
  ];
}

/** A verdict for a terminal. The text ends with a newline. */
export function formatVerdict(verdict: Verdict, style: TextOptions = {}): string {
  const { exercise, program, passed, runs, findings, problems } = verdict;
  const result = passed ? paint('PASSED', 'hint', style) : paint('FAILED', 'error', style);
  const unreached = verdict.device === 'webgpu' && runs.every(({ device }) => device === 'cpu');
  return `${[
    ...runs.flatMap((run, index) => runLines(run, runs.slice(0, index), style)),
    '',
    ...findings.map((finding) => formatFinding(finding, style)),
    `${result} ${printable(exercise.title)} (${fileNameOf(program)})`,
    ...problems.map((problem) => printable(describeProblem(problem))),
    ...(unreached ? ['It will run on WebGPU once it passes on the CPU, where every check is on.'] : []),
  ].join('\n')}\n`;
}
