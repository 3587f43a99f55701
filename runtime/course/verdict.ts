// Decides whether a program solves its exercise. docs/teaching.md lists the steps.
import type { Platform } from '../platform/platform';
import type { Finding } from '../findings/finding';
import { coalesces } from '../observers/profile/reading';
import type { RunSettings } from '../run/run';
import { type Exercise, type ExerciseCase, ExerciseError, readExercise } from './exercise';
import { type Difference, firstDifference, linesOf } from './expected-output';
import { pictureDifference } from './expected-picture';
import { type Feature, FEATURES } from '../observers/features/features';
import { PICTURE_ARGUMENT, SOLUTION_FILE, STARTING_FILE } from './layout';
import { runTrial, type Trial, type TrialOptions } from './trial';

export type ExerciseDevice = 'cpu' | 'webgpu';

export interface JudgeOptions extends TrialOptions {
  /** Judge `solution.cpp` in place of `exercise.cpp`. */
  readonly solution?: boolean;
  readonly device?: ExerciseDevice;
}

export interface Problem {
  readonly message: string;
  readonly difference?: Difference;
}

export interface CaseRun extends Trial {
  readonly args: readonly string[];
  readonly device: ExerciseDevice;
}

export interface Verdict {
  readonly exercise: Exercise;
  readonly program: string;
  readonly device: ExerciseDevice;
  readonly passed: boolean;
  /** They end with the first that went wrong. */
  readonly runs: readonly CaseRun[];
  readonly findings: readonly Finding[];
  readonly problems: readonly Problem[];
}

interface Expectation {
  readonly lines: readonly string[];
  readonly picture?: Uint8Array;
}

const IDLE_KERNELS =
  'The results are right even when no kernel does anything, so they do not come from a kernel. ' +
  'Let the device compute them.';

function differences(platform: Platform, { lines, picture }: Expectation, trial: Trial): Problem[] {
  const difference = firstDifference(lines, trial.stdout);
  const inPicture = picture && pictureDifference(platform, picture, trial.picture);
  return [
    ...(difference ? [{ message: 'The output is not what it should be.', difference }] : []),
    ...(inPicture ? [{ message: inPicture }] : []),
  ];
}

/** What is wrong with a run whatever it computed. Its results then mean little, so they are not compared. */
function faultOf({ report: { findings }, overrun }: Trial): string | undefined {
  const codes = [...new Set(findings.map(({ code }) => code))];
  if (codes.includes('compile-error')) return 'The program does not compile.';
  if (codes.length > 0) return `SYCL Scope found ${findings.length === 1 ? 'a fault' : 'faults'}: ${codes.join(', ')}.`;
  return overrun;
}

function featuresOf({ report }: Trial): Feature[] {
  const lines = report.profile?.flatMap((kernel) => kernel.lines);
  const coalesced = lines?.every((line) => coalesces(line.globalLoads) && coalesces(line.globalStores));
  return [...(report.features ?? []), ...(coalesced ? (['coalescing'] as const) : [])];
}

class Judge {
  readonly runs: CaseRun[] = [];
  private readonly expectations = new Map<ExerciseCase, Expectation>();
  private readonly solution: string;

  constructor(
    private readonly platform: Platform,
    private readonly exercise: Exercise,
    private readonly program: string,
    private readonly options: TrialOptions,
  ) {
    this.solution = exercise.solution ?? platform.paths.join(exercise.folder, SOLUTION_FILE);
  }

  async runCases(device: ExerciseDevice): Promise<Problem[]> {
    const profile = device === 'cpu' && this.exercise.uses.includes('coalescing');
    for (const given of this.exercise.cases) {
      const trial = await this.run(this.program, given, { device, profile, listFeatures: true });
      const run = { ...trial, args: given.args, device };
      this.runs.push(run);
      const fault = faultOf(run);
      if (fault) return [{ message: fault }];
      const problems = differences(this.platform, await this.expectation(given, run), run);
      const { exitCode } = run.report;
      if (problems.length === 0 && exitCode !== 0) problems.push({ message: `The program returned ${exitCode}.` });
      if (problems.length > 0) return [...this.missing(['kernel']), ...problems];
    }
    return [];
  }

  /** Right results are not enough: they must come from kernels, in the way that the exercise teaches. */
  async checkMethod(): Promise<Problem[]> {
    const noKernel = this.missing(['kernel']);
    if (noKernel.length > 0) return noKernel;
    if (await this.passesWithIdleKernels()) return [{ message: IDLE_KERNELS }];
    const missing = this.missing(await this.requiredFeatures());
    return missing.length > 0 ? [{ message: 'The results are right, but the task is not done yet.' }, ...missing] : [];
  }

  /** Some tasks, such as a greeting, have nothing to compute. Where `uses` does not say, the solution does. */
  private async requiredFeatures(): Promise<readonly Feature[]> {
    const { uses, cases } = this.exercise;
    const settled = uses.includes('computation') || this.missing(['computation']).length === 0;
    if (settled || this.program === this.solution || !this.exercise.solution) return uses;
    const model = await this.run(this.solution, cases[0], { device: 'cpu', listFeatures: true });
    return featuresOf(model).includes('computation') ? ['computation', ...uses] : uses;
  }

  private missing(wanted: readonly Feature[]): Problem[] {
    const used = this.runs.flatMap(featuresOf);
    return wanted.filter((feature) => !used.includes(feature)).map((feature) => ({ message: FEATURES[feature] }));
  }

  private async passesWithIdleKernels(): Promise<boolean> {
    // A program may rightly wait for ever on a kernel that does nothing.
    const timeLimit = 5 + 3 * Math.max(...this.runs.map(({ seconds }) => seconds));
    for (const [given, expectation] of this.expectations) {
      const trial = await this.run(this.program, given, { skipKernels: true }, { ...this.exercise, timeLimit });
      if (differences(this.platform, expectation, trial).length > 0) return false;
    }
    return true;
  }

  private async expectation(given: ExerciseCase, run: CaseRun): Promise<Expectation> {
    const hasPicture = given.args.includes(PICTURE_ARGUMENT);
    // Printed text may name the device, but a picture must be the same on both.
    const known = given.prints && this.expectations.get(given);
    if (known) return known;
    const reference = given.prints && !hasPicture ? undefined : await this.reference(given, run);
    if (hasPicture && !reference?.picture) throw new ExerciseError(`${this.solution} writes no picture.`);
    const expectation = { lines: given.prints ?? linesOf(reference?.stdout ?? ''), picture: reference?.picture };
    this.expectations.set(given, expectation);
    return expectation;
  }

  private async reference(given: ExerciseCase, run: CaseRun): Promise<Trial> {
    if (this.program === this.solution) return run;
    const trial = await this.run(this.solution, given, { device: run.device, checkedLaunches: 'none' });
    const fault = faultOf(trial) ?? (trial.report.exitCode !== 0 && `It returned ${trial.report.exitCode}.`);
    if (fault) throw new ExerciseError(`${this.solution} gives no results to compare with. ${fault}`);
    return trial;
  }

  private run(
    program: string,
    given: ExerciseCase,
    settings: Partial<RunSettings>,
    task = this.exercise,
  ): Promise<Trial> {
    return runTrial(this.platform, task, program, given, settings, this.options);
  }
}

/** Throws an `ExerciseError` where there can be no verdict. */
export async function judgeExercise(platform: Platform, folder: string, options: JudgeOptions = {}): Promise<Verdict> {
  const { solution = false, device = 'cpu', ...trialOptions } = options;
  const exercise = readExercise(platform, folder);
  const program =
    (solution && exercise.solution) || platform.paths.join(exercise.folder, solution ? SOLUTION_FILE : STARTING_FILE);
  const judge = new Judge(platform, exercise, program, trialOptions);

  // Only the CPU device checks kernels, and a race may well give the right answer on a GPU.
  let problems = await judge.runCases('cpu');
  if (problems.length === 0) problems = await judge.checkMethod();
  if (problems.length === 0 && device === 'webgpu') problems = await judge.runCases('webgpu');

  const { runs } = judge;
  const findings = runs.flatMap(({ report }) => report.findings);
  return { exercise, program, device, passed: problems.length === 0, runs, findings, problems };
}
