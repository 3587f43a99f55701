import type { Finding } from '../../runtime/findings/finding';
import type { RunListener, RunReport, RunRequest } from '../../runtime/session/request';
import { startRun } from '../../runtime/session/start-run';
import { nodePlatform as platform } from '../../runtime/platform/node/node-platform';

export interface ProgramResult {
  readonly stdout: string;
  readonly stderr: string;
  readonly notes: readonly string[];
  readonly warnings: readonly Finding[];
  readonly report: RunReport;
}

/** Builds and runs a program in this process, where the compiler stays warm. The worker comes from `dist/`. */
export async function runProgram(
  program: string,
  request: Partial<RunRequest> = {},
  listener: RunListener = {},
): Promise<ProgramResult> {
  const [stdout, stderr]: Uint8Array[][] = [[], []];
  const notes: string[] = [];
  const warnings: Finding[] = [];
  const report = await startRun(
    platform,
    { program, ...request },
    {
      stdout: (bytes) => stdout.push(bytes),
      stderr: (bytes) => stderr.push(bytes),
      note: (message) => notes.push(message),
      compilerWarning: (warning) => warnings.push(warning),
      ...listener,
    },
  ).report;
  return {
    stdout: Buffer.concat(stdout).toString(),
    stderr: Buffer.concat(stderr).toString(),
    notes,
    warnings,
    report,
  };
}
