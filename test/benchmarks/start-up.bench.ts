// Run after `npm run build`, with `npx mocha test/benchmarks/start-up.bench.ts`.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { installedPath } from '../../runtime/platform/node/installation';
import { DebugClient } from '../debug/client';
import { PipedClient } from '../support/piped-client';
import { scratchFolder } from '../support/scratch-folder';

const ROUNDS = 5;
const sample = readFileSync(installedPath('samples', 'reverse-array.cpp'), 'utf8');
const program = path.join(scratchFolder(), 'program.cpp');
const command = installedPath('dist', 'syclscope.js');
const line = sample.split('\n').findIndex((text) => text.includes('= tile[local]')) + 1;
const breakpoint = { source: { path: program }, breakpoints: [{ line }] };

/** Changes the host code, so that no step of the build comes from the cache. */
function edit(): void {
  writeFileSync(program, `${sample}int edited = ${randomInt(2 ** 31)};\n`);
}

function runInTerminal(): void {
  const { status, stderr } = spawnSync(process.execPath, [command, 'run', program]);
  assert.equal(status, 0, stderr.toString());
}

async function stopInKernel(): Promise<void> {
  const client = new DebugClient();
  await client.launch({ program });
  await client.request('setBreakpoints', breakpoint);
  await client.request('configurationDone');
  assert.equal((await client.nextStop()).event, 'stopped');
  client.close();
}

async function stopInKernelOfNewProcess(): Promise<void> {
  const child = spawn(process.execPath, [command, 'dap']);
  const client = new PipedClient(child);
  await client.request('initialize', { adapterID: 'sycl', pathFormat: 'path' });
  await client.request('launch', { program });
  await client.request('setBreakpoints', breakpoint);
  await client.request('configurationDone');
  await client.receive(({ event }) => event === 'stopped');
  child.stdin.end();
}

function measure(title: string, prepare: () => void, step: () => void | Promise<void>): void {
  it(title, async () => {
    const seconds: number[] = [];
    for (let round = 0; round < ROUNDS; round++) {
      prepare();
      const started = performance.now();
      await step();
      seconds.push((performance.now() - started) / 1e3);
    }
    const median = seconds.toSorted((a, b) => a - b)[ROUNDS >> 1];
    console.log(`      median ${median.toFixed(2)} s of ${seconds.map((each) => each.toFixed(2)).join(', ')}`);
  });
}

describe('start-up', () => {
  const emptyCache = () => {
    edit();
    process.env.SYCLSCOPE_CACHE = scratchFolder();
  };
  measure('first run, with an empty cache', emptyCache, runInTerminal);
  measure('edit, then run in a terminal', edit, runInTerminal);
  measure('run an unchanged program again', () => {}, runInTerminal);
  measure('edit, then debug as far as the kernel in a new `syclscope dap`', edit, stopInKernelOfNewProcess);
  // The first round loads the compiler, which an editor then keeps.
  measure('edit, then debug as far as a breakpoint in the kernel', edit, stopInKernel);
});
