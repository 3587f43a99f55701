// A `launch.json` is written by hand, so nothing about it is taken on trust. Run and Debug both come through here.
import { Refusal } from '../runtime/debug/refusal';
import { OPTIONAL_CHECKS } from '../runtime/findings/finding';
import { SCHEDULE_PATTERN, SCHEDULE_SPELLINGS } from '../runtime/run/schedules';
import { type Option, OPTION_ROWS } from '../runtime/session/options';
import type { LaunchArguments } from './requests';

interface Rule {
  /** Completes "must be". */
  readonly wanted?: string;
  holds(value: unknown, choices: readonly unknown[]): boolean;
}

const isText = (value: unknown): boolean => typeof value === 'string';
const isTextList = (value: unknown): boolean => Array.isArray(value) && value.every(isText);
const isTable = (value: unknown): boolean =>
  typeof value === 'object' &&
  !Array.isArray(value) &&
  Object.values(value as object).every((each) => each === null || typeof each !== 'object');

const RULES: Record<Option['type'], Rule> = {
  boolean: { wanted: 'true or false', holds: (value) => typeof value === 'boolean' },
  choice: { holds: (value, choices) => choices.includes(value) },
  file: { wanted: 'the path of a file', holds: isText },
  folder: { wanted: 'the path of a folder', holds: isText },
  schedule: {
    wanted: `one of ${SCHEDULE_SPELLINGS.join(', ')}`,
    holds: (value) => isText(value) && SCHEDULE_PATTERN.test(value as string),
  },
  seconds: { wanted: 'a number of seconds', holds: (value) => typeof value === 'number' && value > 0 },
  list: { wanted: 'a list of strings, such as ["first", "second"]', holds: isTextList },
  macros: {
    wanted: 'a list such as ["WIDTH=512"], or values by their names',
    holds: (value) => isTextList(value) || isTable(value),
  },
  table: { wanted: 'values by their names, such as { "LEVEL": "2" }', holds: isTable },
};

/** The protocol adds `noDebug`. */
const ROWS = [...OPTION_ROWS.filter(([, { editor }]) => editor), ['noDebug', { type: 'boolean' }] as [string, Option]];

export function checkLaunch(settings: LaunchArguments): void {
  if (!isText(settings.program) || settings.program === '') {
    throw new Refusal('The launch configuration needs "program": the path of a .cpp file.');
  }
  for (const [name, { type, choices = [] }] of ROWS) {
    const { wanted = `one of ${choices.join(', ')}`, holds } = RULES[type];
    const value = settings[name as keyof LaunchArguments] ?? undefined;
    if (value !== undefined && !holds(value, choices))
      throw new Refusal(`"${name}" must be ${wanted}, not ${JSON.stringify(value)}.`);
  }
  for (const verb of ['disabled', 'enabled'] as const) {
    const unknown = settings[`${verb}Checks`]?.find((code) => !OPTIONAL_CHECKS.includes(code));
    if (unknown !== undefined)
      throw new Refusal(`${unknown} is not a check that can be ${verb}. Those are ${OPTIONAL_CHECKS.join(', ')}.`);
  }
}

export function definesOf({ defines }: LaunchArguments): readonly string[] {
  return Array.isArray(defines) ? defines : Object.entries(defines ?? {}).map(([name, value]) => `${name}=${value}`);
}
