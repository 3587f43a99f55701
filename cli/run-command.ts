import { closeSync, existsSync, mkdirSync, openSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { FINDING_CODES, type FindingCode } from '../runtime/findings/finding';
import { formatProfile } from '../runtime/profile/format-profile';
import { EXIT_CODES } from '../runtime/session/messages';
import { projectFolder } from '../runtime/session/plan';
import type { RunReport, RunRequest } from '../runtime/session/request';
import { startRun } from '../runtime/session/start-run';
import { BUILD_OPTIONS, buildRequestOf, oneOf, parseOptions, UsageError } from './arguments';
import { Terminal } from './terminal';

const REPORT_VERSION = 1;

const RUN_OPTIONS = {
  ...BUILD_OPTIONS,
  device: { type: 'string' },
  report: { type: 'string' },
  allow: { type: 'string', multiple: true },
  checks: { type: 'string' },
  'no-check': { type: 'string', multiple: true },
  tier: { type: 'string' },
  profile: { type: 'boolean' },
} as const;

const OPTIONAL_CHECKS = (Object.keys(FINDING_CODES) as FindingCode[]).filter((code) => FINDING_CODES[code].optional);

type RunArguments = ReturnType<typeof parseOptions<typeof RUN_OPTIONS>>;

function runRequestOf(parsed: RunArguments, args: string[]): RunRequest {
  const { values } = parsed;
  const missing = values.allow?.find((folder) => !existsSync(folder));
  if (missing !== undefined) throw new UsageError(`there is no folder ${missing} to --allow`);
  const disabled = (values['no-check'] ?? []).flatMap((list) => list.split(','));
  return {
    ...buildRequestOf(parsed),
    args,
    allowedFolders: [projectFolder(process.cwd()), ...(values.allow ?? [])],
    settings: {
      device: oneOf('device', values.device, ['cpu', 'webgpu', 'compare']),
      checkedLaunches: oneOf('checks', values.checks, ['all', 'first', 'none']),
      disabledChecks: disabled.map((code) => oneOf('no-check', code, OPTIONAL_CHECKS)!),
      tier: oneOf('tier', values.tier, ['auto', 'interpreter']),
      profile: values.profile,
    },
    stdin: process.stdin,
    terminal: process.stdout.isTTY,
  };
}

/** Opens the file before the run, so that a bad path costs no run and no stale report outlives a killed one. */
function openReport(file: string | undefined): (report: RunReport) => void {
  if (file === undefined) return () => {};
  if (/\.(c|cc|cpp|cxx|h|hpp)$/i.test(file)) throw new UsageError(`--report would overwrite the source file ${file}`);
  const refusal = (error: unknown): UsageError =>
    new UsageError(`cannot write the report to ${file} (${(error as NodeJS.ErrnoException).code})`);
  let descriptor: number;
  try {
    mkdirSync(path.dirname(file), { recursive: true });
    descriptor = openSync(file, 'w');
  } catch (error) {
    throw refusal(error);
  }
  return (report) => {
    try {
      writeFileSync(descriptor, `${JSON.stringify({ version: REPORT_VERSION, ...report }, undefined, 2)}\n`);
      closeSync(descriptor);
    } catch (error) {
      throw refusal(error);
    }
  };
}

export async function runCommand(options: string[], programArgs: string[]): Promise<number> {
  const parsed = parseOptions(options, RUN_OPTIONS);
  const writeReport = openReport(parsed.values.report);
  let request: RunRequest;
  try {
    request = runRequestOf(parsed, programArgs);
  } catch (error) {
    writeReport({ exitCode: EXIT_CODES.refused, findings: [], kernels: [], error: (error as Error).message });
    throw error;
  }
  const terminal = new Terminal(parsed.values.checks === 'none' ? '' : '(faster: --checks first or --checks none)');
  const report = await terminal.follow(startRun(request, terminal));
  // Input that the program has begun to read, and that stays open, would keep this process alive.
  process.stdin.destroy();
  if (report.profile) terminal.write(formatProfile(report.profile, { cwd: process.cwd() }));
  writeReport(report);
  return report.exitCode;
}
