// A test program states what it expects in its comments:
//
//   // stdout: TEXT            these lines are the whole output; the exit code is 0 and nothing is reported
//   code; // finding: CODE     the first finding has this code, and it or a related location is on this line
//   // webgpu: may fall back   on WebGPU, a kernel may run on the CPU instead if the report says why
//   // webgpu: no kernel runs  the program launches no kernel
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { readText } from '../../runtime/platform/source-text';
import { nodePlatform as platform } from '../../runtime/platform/node/node-platform';
import { type ProgramResult, runProgram } from './run-program';

export const PROGRAMS = path.join(__dirname, '..', 'programs');

const STDOUT = /^\/\/ stdout:(?: |$)/;
const FINDING = '// finding: ';

/** The `.cpp` files under `folder`, as paths relative to it. */
export function programsIn(folder: string): string[] {
  const names = readdirSync(folder, { recursive: true }) as string[];
  return names.filter((name) => name.endsWith('.cpp')).sort();
}

export function expectsFinding(program: string): boolean {
  return readText(platform, program).includes(FINDING);
}

function summaryOf({ report, notes, stderr }: ProgramResult): string {
  const findings = report.findings.map(({ line, code, message }) => `${line}: ${message} [${code}]`);
  return [...findings, ...notes, stderr].join('\n');
}

/** Runs a program and holds it to its markers. */
export async function checkProgram(program: string, device: 'cpu' | 'webgpu' = 'cpu'): Promise<ProgramResult> {
  const lines = readText(platform, program).split('\n');
  const result = await runProgram(program, { settings: { device } });
  const { report } = result;
  assert.equal(report.error, undefined);

  const marked = lines.findIndex((text) => text.includes(FINDING));
  if (marked >= 0) {
    const [first] = report.findings;
    assert.equal(first?.code, lines[marked].split(FINDING)[1].trim(), summaryOf(result));
    const here = [first, ...first.related].some(({ file, line }) => file === program && line === marked + 1);
    assert.ok(here, `the finding is not on line ${marked + 1}:\n${summaryOf(result)}`);
    if (first.severity === 'error') assert.notEqual(report.exitCode, 0);
    return result;
  }

  assert.equal(report.findings.length, 0, summaryOf(result));
  const expected = lines.filter((text) => STDOUT.test(text)).map((text) => `${text.replace(STDOUT, '')}\n`);
  assert.ok(expected.length > 0, 'the program has no marker');
  assert.equal(result.stdout, expected.join(''));
  assert.equal(report.exitCode, 0, summaryOf(result));
  if (device === 'webgpu') {
    assert.ok(report.kernels.length > 0 || lines.includes('// webgpu: no kernel runs'), 'no kernel ran');
    const mayFallBack = lines.includes('// webgpu: may fall back');
    const strays = report.kernels.filter((kernel) => kernel.device !== 'webgpu' && !(mayFallBack && kernel.fallback));
    assert.deepEqual(strays, []);
  }
  return result;
}
