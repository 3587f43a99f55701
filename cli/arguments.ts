import { parseArgs, type ParseArgsConfig } from 'node:util';
import { SCHEDULE_PATTERN, SCHEDULE_SPELLINGS, type ScheduleName } from '../runtime/run/schedules';
import { type Command, type Option, OPTION_ROWS, type OPTIONS } from '../runtime/session/options';
import type { BuildRequest } from '../runtime/session/request';

/** The command line is wrong. */
export class UsageError extends Error {}

type TextOf<Row> = Row extends { choices: readonly (infer Choice)[] } ? Choice : string;
type ValueOf<Row extends Option> = ({
  boolean: boolean;
  seconds: number;
  schedule: ScheduleName;
  list: TextOf<Row>[];
  macros: string[];
} & Record<'choice' | 'file' | 'folder' | 'table', TextOf<Row>>)[Row['type']];
export type Values = { readonly [Name in keyof typeof OPTIONS]?: ValueOf<(typeof OPTIONS)[Name]> };

interface Arguments {
  readonly positionals: readonly string[];
  /** As it was given, so that a report can tell of a mistake in the others. */
  readonly report?: string;
  values(): Values;
}

/** The options that a command takes. Without a command, there are none. */
export function flagsOf(command?: Command): { name: string; row: Option; usage: string; help: string }[] {
  return OPTION_ROWS.flatMap(([name, row]) =>
    command && row.flag?.[1].includes(command) ? { name, row, usage: row.flag[0], help: row.flag[2] } : [],
  );
}

function valueOf(flag: string, { type, choices }: Option, given: unknown): unknown {
  if (type === 'seconds' && !(Number(given) > 0))
    throw new UsageError(`--${flag} takes a number of seconds, not '${given}'`);
  if (type === 'schedule' && !SCHEDULE_PATTERN.test(given as string))
    throw new UsageError(`--${flag} takes one of ${SCHEDULE_SPELLINGS.join(', ')}, not '${given}'`);
  if (!choices) return type === 'seconds' ? Number(given) : given;
  const words = Array.isArray(given) ? given.flatMap((list: string) => list.split(',')) : [given as string];
  const wrong = words.find((word) => !choices.includes(word));
  if (wrong !== undefined) throw new UsageError(`--${flag} takes one of ${choices.join(', ')}, not '${wrong}'`);
  return type === 'list' ? words : given;
}

export function parseArguments(args: readonly string[], command?: Command): Arguments {
  const options: ParseArgsConfig['options'] = {};
  const rows = flagsOf(command).map(({ name, row, usage }) => {
    const [, short, flag] = /^(?:-(\w), )?--([\w-]+)/.exec(usage)!;
    const multiple = row.type === 'list' || row.type === 'macros';
    options[flag] = { type: row.type === 'boolean' ? 'boolean' : 'string', multiple, ...(short && { short }) };
    return { name, row, flag };
  });
  // People copy `-std=c++20` from their compiler's command line.
  const spelled = args.map((argument) => argument.replace(/^-std=/, '--std='));
  try {
    const { values, positionals } = parseArgs({ args: spelled, options, allowPositionals: true });
    const given = rows.filter(({ flag }) => flag in values);
    return {
      positionals,
      report: values.report as string | undefined,
      values: () => Object.fromEntries(given.map(({ name, row, flag }) => [name, valueOf(flag, row, values[flag])])),
    };
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code !== 'ERR_PARSE_ARGS_UNKNOWN_OPTION') throw new UsageError(message.split('\n')[0]);
    // Node takes `-fsycl` for a group of letters, and names only the first.
    const name = /'(.*?)'/.exec(message)?.[1] ?? '';
    const whole = spelled.find((argument) => argument.startsWith(name)) ?? name;
    throw new UsageError(`unknown option '${whole}'; the program's own arguments go after --`);
  }
}

export function buildRequestOf([program, ...sources]: readonly string[], values: Values): BuildRequest {
  if (!program) throw new UsageError('name a source file');
  const { includePaths, defines, standard, compileTimeout } = values;
  return { program, sources, includePaths, defines, standard, compileTimeout, cwd: process.cwd() };
}
