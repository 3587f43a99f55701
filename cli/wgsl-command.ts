import { startBuild } from '../runtime/session/start-run';
import { BUILD_OPTIONS, buildRequestOf, parseOptions } from './arguments';
import { Terminal } from './terminal';

export async function wgslCommand(options: string[]): Promise<number> {
  const request = buildRequestOf(parseOptions(options, BUILD_OPTIONS));
  const terminal = new Terminal();
  const report = await terminal.follow(startBuild({ ...request, wgsl: true }, terminal));
  process.stdout.write(report.wgsl ?? '');
  return report.exitCode;
}
