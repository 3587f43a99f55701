// The table of models against verdicts, and the words for it that the command and the editor share.
import { counted } from '../../base/count-text';
import type { SourceLocation } from '../../base/source-location';
import { paint, printable, type TextOptions } from '../../findings/finding-text';
import type { ModelName } from '../../run/device-models';
import type { ScheduleName } from '../../run/schedules';

export interface PortabilityRow {
  readonly model: ModelName;
  readonly title: string;
  /** `untried` is left where the command was stopped. */
  readonly verdict: 'works' | 'fails' | 'untried';
  /** Those that were run. The others are left out where the program gives them nothing to change. */
  readonly schedules: readonly ScheduleName[];
  /** Of a failure: the schedule under which it shows, what the program assumes, and where. */
  readonly failure?: SourceLocation & {
    readonly schedule: ScheduleName;
    readonly message: string;
    readonly hint?: string;
    /** A debugger stops at the failure without a breakpoint. */
    readonly stopsThere: boolean;
  };
  /** What was different, and is no failure. */
  readonly remarks: readonly string[];
}

declare module '../../run/run' {
  interface ReportFields {
    readonly portability: readonly PortabilityRow[];
  }
}

export function conclusionOf(rows: readonly PortabilityRow[]): string {
  const count = (verdict: PortabilityRow['verdict']): number => rows.filter((row) => row.verdict === verdict).length;
  const [all, untried] = [counted(rows.length, 'model'), count('untried')];
  const rest = untried > 0 ? ` ${untried} ${untried === 1 ? 'was' : 'were'} not tried to the end.` : '';
  return count('fails') > 0
    ? `It fails on ${count('fails')} of ${all}.${rest}`
    : `It works on ${count('works')} of ${all}.${rest}`;
}

/** A row's failure in words, which are short where an earlier row has said the same. */
export function failureText(row: PortabilityRow, rows: readonly PortabilityRow[]): string {
  const { message, line } = row.failure!;
  const first = rows.find(({ failure }) => failure?.message === message && failure.line === line)!;
  return first === row ? message : `the same as on ${first.model}`;
}

/** The options of `run` that show a row's failure again. */
export function optionsOf({ model, failure }: PortabilityRow): string {
  const schedule = failure?.schedule ?? 'default';
  return [
    ...(model === 'default' ? [] : ['--like', model]),
    ...(schedule === 'default' ? [] : ['--schedule', schedule]),
  ].join(' ');
}

export function formatTable(rows: readonly PortabilityRow[], options: TextOptions = {}): string {
  const width = Math.max(...rows.map(({ model }) => model.length)) + 2;
  const lines = rows.flatMap((row) => {
    const { model, verdict, failure, remarks } = row;
    const word = paint(verdict, verdict === 'works' ? 'hint' : verdict === 'fails' ? 'error' : 'warning', options);
    const again = optionsOf(row) && ` (run ${optionsOf(row)})`;
    const place = failure && `${options.displayPath?.(failure.file) ?? failure.file}:${failure.line}`;
    const [first, ...rest] = [...(failure ? [`${place}: ${failureText(row, rows)}${again}`] : []), ...remarks].map(
      printable,
    );
    return [
      `${model.padEnd(width)}${word}${first ? `  ${first}` : ''}`,
      ...rest.map((text) => ' '.repeat(width + 7) + text),
    ];
  });
  return `${[...lines, conclusionOf(rows)].join('\n')}\n`;
}
