// A test program states what it expects in its comments:
//
//   // stdout: TEXT            these lines are the whole output; the exit code is 0 and nothing is reported
//   code; // finding: CODE     the first finding has this code, and it or a related location is on this line
//   code; // warning: CODE     the same for a warning, which leaves the exit code at 0
//   // says: PATTERN           the first finding's message, hint or notes match this regular expression
//   // options: --check CODE   this check is switched on
//   // webgpu: may fall back   on WebGPU, a kernel may run on the CPU instead if the report says why
//   // webgpu: no kernel runs  the program launches no kernel
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import path from 'node:path';
import type { FindingCode } from '../../runtime/findings/finding';
import { readText } from '../../runtime/platform/source-text';
import { nodePlatform as platform } from '../../runtime/platform/node/node-platform';
import { type ProgramResult, runProgram } from './run-program';

export const PROGRAMS = path.join(__dirname, '..', 'programs');

const STDOUT = /^\/\/ stdout:(?: |$)/;
const FINDING = /\/\/ (finding|warning): (\S+)/;

/** The `.cpp` files under `folder`, as paths relative to it. */
export function programsIn(folder: string): string[] {
  const names = readdirSync(folder, { recursive: true }) as string[];
  return names.filter((name) => name.endsWith('.cpp')).sort();
}

export function expectsFinding(program: string): boolean {
  return FINDING.test(readText(platform, program));
}

function summaryOf({ report, notes, stderr }: ProgramResult): string {
  const findings = report.findings.map(({ line, code, message }) => `${line}: ${message} [${code}]`);
  return [...findings, ...notes, stderr].join('\n');
}

/** Runs a program and holds it to its markers. */
export async function checkProgram(program: string, device: 'cpu' | 'webgpu' = 'cpu'): Promise<ProgramResult> {
  const lines = readText(platform, program).split('\n');
  const after = (marker: string) => lines.flatMap((text) => (text.startsWith(marker) ? text.slice(marker.length) : []));
  const enabledChecks = after('// options: --check ') as FindingCode[];
  const result = await runProgram(program, { settings: { device, enabledChecks } });
  const { report } = result;
  assert.equal(report.error, undefined);

  const marked = lines.findIndex((text) => FINDING.test(text));
  if (marked >= 0) {
    const [first] = report.findings;
    const [, kind, code] = FINDING.exec(lines[marked])!;
    assert.equal(first?.code, code, summaryOf(result));
    const here = [first, ...first.related].some(({ file, line }) => file === program && line === marked + 1);
    assert.ok(here, `the finding is not on line ${marked + 1}:\n${summaryOf(result)}`);
    if (first.severity === 'error') assert.notEqual(report.exitCode, 0);
    if (kind === 'warning') assert.deepEqual([first.severity, report.exitCode], ['warning', 0]);
    const words = [first.message, first.hint, ...first.related.map(({ message }) => message)].join(' ');
    for (const pattern of after('// says: ')) assert.match(words, new RegExp(pattern, 'i'));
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
