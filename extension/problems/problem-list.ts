// Which findings are still standing. One goes only when something that could have found it again has not.
import { EXTRA_CHECKS, type Finding, type FindingCode } from '../../runtime/findings/finding';
import type { Coverage } from '../../runtime/session/coverage';
import type { RunReport } from '../../runtime/session/request';

/** One build or run of a program, or the several runs of one verdict. */
export interface Attempt {
  readonly program: string;
  /** With the program itself. */
  readonly sources: readonly string[];
  readonly links: boolean;
}

export interface Problem {
  readonly finding: Finding;
  readonly attempt: Attempt;
  /** The least that an attempt must get through to find it. */
  readonly stage: 'compile' | 'link' | 'run';
  /** That of the run that found it, once that has ended. */
  coverage?: Coverage;
  /** A later run has ended without being able to find it. */
  passedOver?: boolean;
}

const BUILD_CODES: readonly FindingCode[] = ['compile-error', 'kernel-restriction'];
const CRASH_CODES: readonly FindingCode[] = ['crash', 'assertion-failed', 'unsupported', 'deadlock'];
const FATAL_CODES: readonly FindingCode[] = [...CRASH_CODES, 'out-of-bounds', 'barrier-divergence'];
/** In host code, these are found whether or not kernels are checked. */
const HOST_CODES: readonly FindingCode[] = [...CRASH_CODES, 'leak', 'invalid-free', 'host-access-to-device-memory'];

function stageOf({ stage, code }: Finding, ran = true): Problem['stage'] {
  return stage ?? (BUILD_CODES.includes(code) || !ran ? 'compile' : 'run');
}

/** An edit may have moved a finding, so its words count too. */
function isSame(one: Finding, other: Finding): boolean {
  return (
    one.code === other.code && one.file === other.file && (one.line === other.line || one.message === other.message)
  );
}

/** A model or a schedule may show a mistake that no other does, and may hide one. */
function hasSameConditions(coverage: Coverage, finding: Finding): boolean {
  return (['model', 'schedule'] as const).every((key) => (coverage[key] ?? 'default') === (finding[key] ?? 'default'));
}

function couldHaveFound(report: RunReport, { finding, coverage: then }: Problem): boolean {
  const { coverage, kernels, stopped } = report;
  const { code, launch } = finding;
  if (!coverage || coverage.disabledChecks.includes(code)) return false;
  if (EXTRA_CHECKS.includes(code) && !coverage.enabledChecks?.includes(code)) return false;
  // Each row of the table is a run of its own, of which the coverage says nothing. None has a seed of the user's.
  const row = report.portability?.find(({ model }) => model === finding.model);
  if (row)
    return (
      row.verdict !== 'untried' && !finding.schedule?.includes(':') && (!launch || coverage.uncheckedLaunches === 0)
    );
  // A result that is merely different shows only beside those of other runs.
  if (code === 'not-portable' && !finding.workItem) return false;
  if (!hasSameConditions(coverage, finding)) return false;
  if (code === 'device-mismatch') return coverage.complete && coverage.compared !== undefined;
  // It is about the device, which the user may well have given up.
  if (code === 'device-error') return true;
  if (launch) {
    const launches = kernels.filter(
      ({ name, device, checked }) => name === launch.kernel && (device === 'cpu' || !checked),
    );
    if (launches.length >= launch.number) return launches.slice(0, launch.number).every(({ checked }) => checked);
  }
  // What ended the last run early is either gone or found again by one that ends at another error.
  if (!coverage.complete && (stopped || then?.complete !== false || !FATAL_CODES.includes(code))) return false;
  if (!launch && HOST_CODES.includes(code)) return true;
  return coverage.unchecked.every(({ reason }) =>
    launch ? reason === 'repeat' && launch.number === 1 : then?.unchecked.some((each) => each.reason === reason),
  );
}

export class ProblemList {
  private list: Problem[] = [];
  /** Each program's latest, with the most recent last. */
  private readonly attempts = new Map<string, Attempt>();

  get problems(): readonly Problem[] {
    return this.list;
  }

  begin(attempt: Attempt): void {
    this.attempts.delete(attempt.program);
    this.attempts.set(attempt.program, attempt);
  }

  /** All that an attempt has found so far. */
  found(attempt: Attempt, findings: readonly Finding[]): void {
    this.replace(
      attempt,
      findings.map((finding) => ({ finding, attempt, stage: stageOf(finding) })),
    );
  }

  /** The program has been built, and starts. */
  started(attempt: Attempt): void {
    this.drop(attempt, ({ stage }) => stage !== 'run');
  }

  ended(attempt: Attempt, reports: readonly RunReport[]): void {
    const own = reports.flatMap(({ findings, warnings = [], coverage }) =>
      [...findings, ...warnings].map((finding) => ({
        finding,
        attempt,
        coverage,
        stage: stageOf(finding, !!coverage),
      })),
    );
    this.replace(attempt, own);
    const ran = reports.some(({ coverage }) => coverage);
    if (!ran && reports.every(({ error, stopped }) => error || stopped)) return;
    const compiles = !own.some(({ stage, finding }) => stage === 'compile' && finding.severity === 'error');
    this.drop(attempt, (problem) => {
      if (problem.stage !== 'run') return problem.stage === 'compile' || (attempt.links && compiles);
      problem.passedOver ||= ran;
      return reports.some((report) => couldHaveFound(report, problem));
    });
  }

  /** The programs that were last built from this file. */
  programsOf(source: string): string[] {
    return [...this.attempts.values()].flatMap(({ program, sources }) => (sources.includes(source) ? program : []));
  }

  /** None before the first attempt. */
  latestProgram(): string[] {
    return [...this.attempts.keys()].slice(-1);
  }

  programsWithBuildProblems(): string[] {
    return this.list.flatMap(({ stage, attempt }) => (stage === 'run' ? [] : attempt.program));
  }

  failsToLink(program: string): boolean {
    return this.list.some(({ stage, attempt }) => stage === 'link' && attempt.program === program);
  }

  /** Forgets the programs and the findings of the files that `isGone` accepts. */
  forget(isGone: (file: string) => boolean): void {
    this.list = this.list.filter(({ attempt, finding }) => !isGone(attempt.program) && !isGone(finding.file));
    for (const program of this.attempts.keys()) if (isGone(program)) this.attempts.delete(program);
  }

  private replace(attempt: Attempt, own: readonly Problem[]): void {
    this.drop(attempt, ({ finding }) => own.some((problem) => isSame(problem.finding, finding)));
    this.list = [...this.list.filter((problem) => problem.attempt !== attempt), ...own];
  }

  /** A source that was once built by itself, without its program's settings, counts as that program too. */
  private drop(attempt: Attempt, isSettled: (problem: Problem) => boolean): void {
    const isEarlier = ({ attempt: other }: Problem): boolean =>
      other !== attempt && attempt.sources.includes(other.program);
    this.list = this.list.filter((problem) => !(isEarlier(problem) && isSettled(problem)));
  }
}
