// Every option, whichever way it is given. A test holds the manifest and the manual to this table.
import { STANDARDS } from '../compiler/toolchain/standards';
import { OPTIONAL_CHECKS } from '../findings/finding';
import { MODEL_NAMES } from '../run/device-models';
import { SCHEDULE_SPELLINGS } from '../run/schedules';
import { DEVICE_CHOICES } from '../run/devices';
import { CHECKED_LAUNCHES, TIERS } from '../run/run';

export type Command = 'run' | 'portability' | 'wgsl' | 'check';

export interface Option {
  readonly type: 'boolean' | 'choice' | 'file' | 'folder' | 'schedule' | 'seconds' | 'list' | 'macros' | 'table';
  /** Of its value, or of each value of a list. */
  readonly choices?: readonly string[];
  /** Where the editor takes it: in `launch.json`, or in the settings too. */
  readonly editor?: 'launch' | 'setting';
  /** On the command line: its spelling, as the help shows it, and the commands that take it. */
  readonly flag?: readonly [usage: string, commands: readonly Command[], help: string];
}

const RUNNING = ['run', 'portability'] as const;
const ALL = [...RUNNING, 'wgsl', 'check'] as const;

export const OPTIONS = {
  sources: { type: 'list', editor: 'launch' },
  includePaths: { type: 'list', editor: 'setting', flag: ['-I, --include DIR', ALL, 'look for headers in DIR'] },
  defines: { type: 'macros', editor: 'setting', flag: ['-D, --define NAME[=VALUE]', ALL, 'define a macro'] },
  standard: {
    type: 'choice',
    choices: STANDARDS,
    editor: 'setting',
    flag: ['--std', ALL, 'the default is C++17, or C++20 for a file that needs it'],
  },
  compileTimeout: {
    type: 'seconds',
    flag: ['--compile-timeout SECONDS', [...RUNNING, 'wgsl'], 'give up on compiling a file after this long'],
  },
  timeout: {
    type: 'seconds',
    flag: ['--timeout SECONDS', RUNNING, 'stop the program after this long, and say where it was'],
  },
  device: {
    type: 'choice',
    choices: DEVICE_CHOICES,
    editor: 'setting',
    flag: ['--device', [...RUNNING, 'check'], 'where kernels run (default cpu); compare runs them on both'],
  },
  like: {
    type: 'choice',
    choices: MODEL_NAMES,
    editor: 'launch',
    flag: ['--like MODEL', RUNNING, `answer and fail as another device does: ${MODEL_NAMES.slice(1).join(', ')}`],
  },
  schedule: {
    type: 'schedule',
    editor: 'launch',
    flag: ['--schedule NAME', RUNNING, `run in another order: ${SCHEDULE_SPELLINGS.slice(1).join(', ')}`],
  },
  checkedLaunches: {
    type: 'choice',
    choices: CHECKED_LAUNCHES,
    editor: 'setting',
    flag: ['--checks', RUNNING, "check every launch (default), each kernel's first, or none"],
  },
  disabledChecks: {
    type: 'list',
    choices: OPTIONAL_CHECKS,
    editor: 'setting',
    flag: ['--no-check CODE[,CODE...]', RUNNING, 'switch single checks off, such as leak'],
  },
  enabledChecks: {
    type: 'list',
    choices: OPTIONAL_CHECKS,
    editor: 'setting',
    flag: ['--check CODE[,CODE...]', RUNNING, 'switch on a check that is off by default: non-finite'],
  },
  tier: {
    type: 'choice',
    choices: TIERS,
    flag: ['--tier', RUNNING, 'interpreter keeps kernels off the compiled tier'],
  },
  profile: {
    type: 'boolean',
    editor: 'launch',
    flag: ['--profile', ['run'], "count each kernel line's accesses and branches"],
  },
  allowedFolders: {
    type: 'list',
    editor: 'setting',
    flag: ['--allow DIR', RUNNING, 'let the program open files under DIR too'],
  },
  report: { type: 'file', flag: ['--report FILE', RUNNING, 'write the exit code, findings and kernel times as JSON'] },
  solution: { type: 'boolean', flag: ['--solution', ['check'], "judge the exercise's solution"] },
  args: { type: 'list', editor: 'launch' },
  cwd: { type: 'folder', editor: 'launch' },
  env: { type: 'table', editor: 'launch' },
  stdinFile: { type: 'file', editor: 'launch' },
  stdinFromConsole: { type: 'boolean', editor: 'launch' },
  stopOnEntry: { type: 'boolean', editor: 'launch' },
  stepMode: { type: 'choice', choices: ['group', 'work-item'], editor: 'launch' },
} as const satisfies Record<string, Option>;

export const OPTION_ROWS: readonly (readonly [name: string, Option])[] = Object.entries(OPTIONS);
