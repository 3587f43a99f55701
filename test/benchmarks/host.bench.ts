// Run after `npm run build`, with `npx mocha test/benchmarks/host.bench.ts`. It needs g++.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { runProgram } from '../support/run-program';
import { scratchFolder } from '../support/scratch-folder';

const ROUNDS = 5;
const program = path.join(__dirname, 'host', 'loops.cpp');

/** Each output has a line for each loop, which starts with its seconds. */
function medianOf(outputs: string[], line: number): number {
  return outputs.map((output) => parseFloat(output.split('\n')[line])).sort((a, b) => a - b)[ROUNDS >> 1];
}

describe('host code', () => {
  it('beside g++ -O0', async () => {
    const executable = path.join(scratchFolder(), 'loops');
    execFileSync('g++', ['-O0', program, '-o', executable]);
    const [ours, native]: string[][] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      const { stdout, report } = await runProgram(program);
      assert.equal(report.exitCode, 0);
      ours.push(stdout);
      native.push(execFileSync(executable, { encoding: 'utf8' }));
    }
    for (const [line, text] of ours[0].trim().split('\n').entries()) {
      const times = [ours, native].map((outputs) => `${medianOf(outputs, line).toFixed(2)} s`);
      console.log(`      ${times.join(' against ')}: ${text.replace(/^\S+ /, '')}`);
    }
  });
});
