// Runs programs that time themselves, so that building is left out. Each prints `seconds 0.25 checksum 42`.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import path from 'node:path';
import { installedPath } from '../../runtime/platform/node/installation';
import { scratchFolder } from '../support/scratch-folder';

const SHOW_MEMORY =
  'data:text/javascript,process.on("exit",()=>console.log("kilobytes",process.resourceUsage().maxRSS))';

export interface Timing {
  readonly seconds: number;
  readonly repeat: number;
  readonly checksum: number;
  readonly megabytes: number;
}

/** The round with the median time. */
export function medianOf<Round extends { readonly seconds: number }>(rounds: number, round: () => Round): Round {
  return Array.from({ length: rounds }, round).sort((a, b) => a.seconds - b.seconds)[rounds >> 1];
}

export function timeCommand(command: string, ...words: string[]): Timing {
  const { status, stdout, stderr } = spawnSync(command, words, { encoding: 'utf8' });
  assert.equal(status, 0, stderr);
  const field = (name: string): number => Number(new RegExp(`${name} (\\S+)`).exec(stdout)?.[1]);
  return {
    seconds: field('seconds'),
    repeat: field('repeat'),
    checksum: field('checksum'),
    megabytes: field('kilobytes') / 1024,
  };
}

/** `words` follow the source on the command line of `syclscope run`. */
export function timeProgram(source: string, ...words: string[]): Timing {
  const command = installedPath('dist', 'syclscope.js');
  return timeCommand(process.execPath, '--import', SHOW_MEMORY, command, 'run', source, ...words);
}

/** Builds the program's plain loops with `g++ -O2`, and returns the executable. */
export function buildPlain(source: string): string {
  const executable = path.join(scratchFolder(), 'plain');
  execFileSync('g++', ['-std=c++17', '-O2', '-DPLAIN', source, '-o', executable]);
  return executable;
}
