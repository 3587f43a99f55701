import path from 'node:path';
import { existsSync } from 'node:fs';
import { formatProfile } from '../runtime/observers/profile/format-profile';
import { EXIT_CODES } from '../runtime/session/messages';
import { projectFolder } from '../runtime/session/plan';
import type { RunReport, RunRequest } from '../runtime/session/request';
import { startRun } from '../runtime/session/start-run';
import { nodePlatform as platform } from '../runtime/platform/node/node-platform';
import { buildRequestOf, parseArguments, UsageError, type Values } from './arguments';
import { openReport } from './report-file';
import { Terminal } from './terminal';

function runRequestOf(files: readonly string[], values: Values, args: string[], portability: boolean): RunRequest {
  const { allowedFolders = [], device, checkedLaunches, disabledChecks, enabledChecks, tier, profile } = values;
  const missing = allowedFolders.find((folder) => !existsSync(folder));
  if (missing !== undefined) throw new UsageError(`there is no folder ${missing} to --allow`);
  return {
    ...buildRequestOf(files, values),
    args,
    timeout: values.timeout,
    allowedFolders: [projectFolder(platform, process.cwd()), ...allowedFolders],
    settings: {
      device,
      like: values.like,
      schedule: values.schedule,
      checkedLaunches,
      disabledChecks,
      enabledChecks,
      tier,
      profile,
      portability,
    },
    stdin: process.stdin,
    terminal: process.stdout.isTTY,
  };
}

/** `conclude` may print more of the report, after the findings. */
export async function runFrom(
  command: 'run' | 'portability',
  options: string[],
  programArgs: string[],
  conclude?: (report: RunReport) => void,
): Promise<number> {
  const parsed = parseArguments(options, command);
  const writeReport = openReport(parsed.report);
  let request: RunRequest;
  try {
    request = runRequestOf(parsed.positionals, parsed.values(), programArgs, command === 'portability');
  } catch (error) {
    writeReport({ exitCode: EXIT_CODES.refused, findings: [], kernels: [], error: (error as Error).message });
    throw error;
  }
  const terminal = new Terminal(
    request.settings?.checkedLaunches === 'none' ? '' : '(faster: --checks first or --checks none)',
  );
  const report = await terminal.follow(startRun(platform, request, terminal));
  // Input that the program has begun to read, and that stays open, would keep this process alive.
  process.stdin.destroy();
  if (report.profile) terminal.write(formatProfile(report.profile, (file) => path.relative('.', file)));
  conclude?.(report);
  writeReport(report);
  return report.exitCode;
}

export function runCommand(options: string[], programArgs: string[]): Promise<number> {
  return runFrom('run', options, programArgs);
}
