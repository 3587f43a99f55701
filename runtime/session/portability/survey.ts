import type { Kernel } from '../../compiler/kernel/kernel';
import type { Finding } from '../../findings/finding';
import { DEVICE_MODELS, MODEL_NAMES, type ModelName } from '../../run/device-models';
import { SCHEDULE_KINDS, type ScheduleName } from '../../run/schedules';
import { EXIT_CODES, type Outcome } from '../messages';
import { type Judgement, judgeModel, judgePlain, judgeSchedule } from './judge';
import { hasAtomics, orderSensitiveAtomics } from './kernel-traits';
import type { PortabilityRow } from './table';
import { type BuiltProgram, type Conditions, Trial } from './trial';

/** Hardly a program runs on `bare`, so it is tried only when asked for. */
const USUAL_MODELS = MODEL_NAMES.filter((name) => name !== 'bare');
/** A run may take this many seconds, and this many times as long as the plain one. Taking turns is slow. */
const LIMIT = { seconds: 15, inOrder: 10, inTurns: 100 };

/** Runs one built program under each model and schedule, and fills in the table as it goes. */
export class Survey {
  private readonly rows: PortabilityRow[];
  private readonly findings = new Map<string, Finding>();
  private readonly plain: Trial;
  /** What has come through the schedules on some model without a failure. */
  private readonly reordered = new Set<Kernel | 'commands'>();

  constructor(private readonly built: BuiltProgram) {
    const { like } = built.plan.settings;
    this.rows = (like ? [like] : USUAL_MODELS).map((model) => ({
      model,
      title: DEVICE_MODELS[model].title,
      verdict: 'untried',
      schedules: [],
      remarks: [],
    }));
    this.report();
    this.plain = new Trial(built, { like: 'default', schedule: 'default' });
  }

  run(): Outcome {
    for (const [index, row] of this.rows.entries()) {
      this.rows[index] = { ...row, ...this.tryModel(row.model) };
      this.report();
    }
    const findings = [...this.findings.values()];
    return { exitCode: findings.length > 0 ? EXIT_CODES.failure : EXIT_CODES.success, findings, complete: true };
  }

  private report(): void {
    this.built.send({ kind: 'report-fields', fields: { portability: this.rows } });
  }

  private trial(conditions: Conditions & { like: ModelName; schedule: ScheduleName }): Trial {
    const { like, schedule } = conditions;
    const message = `Trying ${like}${schedule === 'default' ? '' : `, ${schedule}`}`;
    this.built.send({ kind: 'progress', progress: { kind: 'build', message, slow: false } });
    const times = schedule === 'default' ? LIMIT.inOrder : LIMIT.inTurns;
    return new Trial(this.built, conditions, LIMIT.seconds + Math.round((times * this.plain.milliseconds) / 1000));
  }

  /** Without atomics, only the order of commands can change what a program computes that has no race. */
  private schedulesFor({ kernels, unordered }: Trial): ScheduleName[] {
    const { schedule, checkedLaunches, disabledChecks } = this.built.plan.settings;
    const mayRace = checkedLaunches !== 'all' || disabledChecks.includes('data-race');
    if (schedule) return schedule === 'default' ? [] : [schedule];
    // A model changes nothing about updates that commute, or about the order of commands.
    const fresh = [...kernels.keys()].filter(
      (each) => !this.reordered.has(each) || orderSensitiveAtomics(each).length > 0,
    );
    const areCommandsFresh = unordered !== undefined && !this.reordered.has('commands');
    for (const each of [...fresh, ...(areCommandsFresh ? (['commands'] as const) : [])]) this.reordered.add(each);
    if (mayRace || fresh.some(hasAtomics)) return SCHEDULE_KINDS.filter((kind) => kind !== 'default');
    return areCommandsFresh ? ['reverse', 'shuffle'] : [];
  }

  private tryModel(like: ModelName): Omit<PortabilityRow, 'model' | 'title'> {
    const { plain } = this;
    const schedules: ScheduleName[] = ['default'];
    const ordered = like === 'default' ? plain : this.trial({ like, schedule: 'default' });
    const withSize = (subGroupSize: number): Trial => this.trial({ like, schedule: 'default', subGroupSize });
    let judgement = like === 'default' ? judgePlain(plain) : judgeModel(plain, ordered, withSize);
    let last = ordered;
    const [ofModel, ofSchedules] = [judgement.remark, [] as string[]];
    for (const schedule of ordered.passed && !judgement.failure ? this.schedulesFor(ordered) : []) {
      if (judgement.failure) break;
      schedules.push(schedule);
      last = this.trial({ like, schedule });
      judgement = judgeSchedule(ordered, last);
      if (judgement.remark) ofSchedules.push(judgement.remark);
    }
    if (!judgement.failure)
      return { verdict: 'works', schedules, remarks: [ofModel ?? [], ofSchedules.slice(0, 1)].flat() };
    const schedule = schedules[schedules.length - 1];
    if (schedule !== 'default') this.reordered.clear();
    this.add(judgement, like, schedule);
    // The plain run's other mistakes are worth as much as its first.
    if (like === 'default') for (const failure of plain.errors.slice(1)) this.add({ failure }, like, schedule);
    const { file, line, column, message, hint } = judgement.failure;
    const stopsThere = last.errors.some((error) => last.refusals.length > 0 || (error.line === line && !last.overdue));
    return {
      verdict: 'fails',
      schedules,
      remarks: [],
      failure: { file, line, column, message, hint, schedule, stopsThere },
    };
  }

  private add({ failure, gist }: Judgement, model: ModelName, schedule: ScheduleName): void {
    const key = `${failure!.file}:${failure!.line} ${gist ?? failure!.code}`;
    if (this.findings.has(key)) return;
    const finding = { ...failure!, model, schedule: schedule === 'default' ? undefined : schedule };
    this.findings.set(key, finding);
    this.built.send({ kind: 'finding', finding });
  }
}
