import { startBuild } from '../runtime/session/start-run';
import { nodePlatform as platform } from '../runtime/platform/node/node-platform';
import { buildRequestOf, parseArguments } from './arguments';
import { Terminal } from './terminal';

export async function wgslCommand(options: string[]): Promise<number> {
  const { positionals, values } = parseArguments(options, 'wgsl');
  const request = buildRequestOf(positionals, values());
  const terminal = new Terminal();
  const report = await terminal.follow(startBuild(platform, { ...request, wgsl: true }, terminal));
  process.stdout.write(report.wgsl ?? '');
  return report.exitCode;
}
