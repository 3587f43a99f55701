// Runs the program that it is given, then has garbage collected on a thread that is inside a WebAssembly loop.
import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { runProgram } from '../support/run-program';

/** (func (export "r") (loop (br 0))) */
const ENDLESS = '0061736d0100000001040160000003020100070501017200000a0901070003400c000b0b';
const THREAD = `
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(Buffer.from('${ENDLESS}', 'hex')));
  require('node:worker_threads').parentPort.postMessage('ready');
  exports.r();`;

async function main() {
  process.stdout.write((await runProgram(process.argv[2])).stdout);
  const worker = new Worker(THREAD, { eval: true, execArgv: [] });
  await once(worker, 'message');
  for (let round = 0; round < 3; round++) {
    await setTimeout(50);
    // A snapshot must be read before its thread ends.
    await once((await worker.getHeapSnapshot()).resume(), 'end');
  }
  await worker.terminate();
  console.log('survived');
}

void main();
