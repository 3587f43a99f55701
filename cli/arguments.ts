import { parseArgs, type ParseArgsConfig } from 'node:util';
import type { BuildRequest } from '../runtime/session/request';
import { STANDARDS } from '../runtime/toolchain/clang-flags';

/** The command line is wrong. */
export class UsageError extends Error {}

type Options = NonNullable<ParseArgsConfig['options']>;
type Parsed<Known extends Options> = ReturnType<typeof parseArgs<{ options: Known; allowPositionals: true }>>;

export const BUILD_OPTIONS = {
  include: { type: 'string', short: 'I', multiple: true },
  define: { type: 'string', short: 'D', multiple: true },
  std: { type: 'string' },
  'compile-timeout': { type: 'string' },
} as const;

export function parseOptions<Known extends Options>(args: readonly string[], options: Known): Parsed<Known> {
  // People copy `-std=c++20` from their compiler's command line.
  const spelled = args.map((argument) => argument.replace(/^-std=/, '--std='));
  try {
    return parseArgs({ args: spelled, options, allowPositionals: true });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code !== 'ERR_PARSE_ARGS_UNKNOWN_OPTION') throw new UsageError(message.split('\n')[0]);
    // Node takes `-fsycl` for a group of letters, and names only the first.
    const name = /'(.*?)'/.exec(message)?.[1] ?? '';
    const whole = spelled.find((argument) => argument.startsWith(name)) ?? name;
    throw new UsageError(`unknown option '${whole}'; the program's own arguments go after --`);
  }
}

export function oneOf<Choice extends string>(
  option: string,
  value: string | undefined,
  choices: readonly Choice[],
): Choice | undefined {
  if (value === undefined || choices.includes(value as Choice)) return value as Choice | undefined;
  throw new UsageError(`--${option} takes one of ${choices.join(', ')}, not '${value}'`);
}

export function buildRequestOf({ values, positionals }: Parsed<typeof BUILD_OPTIONS>): BuildRequest {
  const [program, ...sources] = positionals;
  if (!program) throw new UsageError('name a source file');
  const compileTimeout = values['compile-timeout'] === undefined ? undefined : Number(values['compile-timeout']);
  if (compileTimeout !== undefined && !(compileTimeout > 0)) {
    throw new UsageError(`--compile-timeout takes a number of seconds, not '${values['compile-timeout']}'`);
  }
  const standard = oneOf('std', values.std, STANDARDS);
  const cwd = process.cwd();
  return { program, sources, includePaths: values.include, defines: values.define, standard, compileTimeout, cwd };
}
