#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { installedPath } from '../runtime/platform/node/installation';
import { EXIT_CODES } from '../runtime/session/messages';
import { nodePlatform as platform } from '../runtime/platform/node/node-platform';
import { parseArguments, UsageError } from './arguments';
import { checkCommand, courseCommand } from './course-commands';
import { HELP } from './help';
import { portabilityCommand } from './portability-command';
import { runCommand } from './run-command';
import { INTERRUPTED, outputDrained } from './terminal';
import { wgslCommand } from './wgsl-command';

type Command = (options: string[], programArgs: string[]) => number | Promise<number>;

/** The session ends the process itself. */
async function dapCommand(options: string[]): Promise<number> {
  if (parseArguments(options).positionals.length > 0) throw new UsageError('dap takes no arguments');
  const { SyclDebugSession } = await import('../debug-adapter/session');
  new SyclDebugSession(platform, { listener: { drained: outputDrained } }).start(process.stdin, process.stdout);
  return EXIT_CODES.success;
}

const COMMANDS = new Map<string, Command>([
  ['run', runCommand],
  ['portability', portabilityCommand],
  ['wgsl', wgslCommand],
  ['course', courseCommand],
  ['check', checkCommand],
  ['dap', dapCommand],
]);

async function main(args: string[]): Promise<number> {
  const separator = args.includes('--') ? args.indexOf('--') : args.length;
  const own = args.slice(0, separator);
  const [name, ...options] = own;
  if (name === 'help' || own.includes('--help') || own.includes('-h')) {
    process.stdout.write(HELP);
    return EXIT_CODES.success;
  }
  if (own.includes('--version') || own.includes('-V')) {
    const { version } = JSON.parse(readFileSync(installedPath('package.json'), 'utf8')) as { version: string };
    process.stdout.write(`syclscope ${version}\n`);
    return EXIT_CODES.success;
  }
  if (name === undefined) {
    process.stderr.write(HELP);
    return EXIT_CODES.refused;
  }
  const command = COMMANDS.get(name);
  if (command) return command(options, args.slice(separator + 1));
  if (name.startsWith('-')) throw new UsageError(`unknown option '${name}'; a command such as 'run' comes first`);
  throw new UsageError(`unknown command '${name}'${name.endsWith('.cpp') ? `; did you mean 'run ${name}'?` : ''}`);
}

// A reader that has gone away, as `head` does, is no reason for a stack trace.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

main(process.argv.slice(2)).then(
  (exitCode) => {
    // After Ctrl-C, output that nobody reads must not keep this process alive.
    if (exitCode === INTERRUPTED && process.stdout.writableLength > 0) process.exit(exitCode);
    process.exitCode = exitCode;
  },
  (error: unknown) => {
    if (!(error instanceof UsageError)) throw error;
    process.stderr.write(`syclscope: ${error.message}\nTry 'syclscope --help'.\n`);
    process.exitCode = EXIT_CODES.refused;
  },
);
