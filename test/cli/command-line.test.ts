import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { installedPath } from '../../runtime/installation';
import { scratchFolder } from '../support/scratch-folder';

const command = installedPath('dist', 'syclscope.js');
const failures = installedPath('test', 'session', 'programs', 'failures.cpp');
const environment = installedPath('test', 'session', 'programs', 'environment.cpp');

function syclscope(args: string[], cwd = scratchFolder(), input = '') {
  return spawnSync(process.execPath, [command, ...args], { cwd, input, encoding: 'utf8' });
}

function reportIn(cwd: string) {
  return JSON.parse(readFileSync(path.join(cwd, 'report.json'), 'utf8'));
}

describe('the command line', () => {
  it('prints help and its version on standard output', () => {
    assert.match(syclscope(['run', '--help']).stdout, /^Usage: syclscope/);
    assert.match(syclscope(['--version']).stdout, /^syclscope \d+\.\d+\.\d+\n$/);
  });

  for (const [args, message] of [
    [['main.cpp'], /did you mean 'run main.cpp'/],
    [['run'], /name a source file/],
    [['run', 'main.cpp', '-fsycl'], /unknown option '-fsycl'/],
    [['run', 'main.cpp', '--device', 'fpga'], /--device takes one of cpu, webgpu, compare/],
    [['run', 'main.cpp', '--no-check', 'leak,crash'], /not 'crash'/],
    [['run', '--report', 'main.cpp'], /would overwrite/],
    [['run', 'main.cpp'], /there is no file/],
  ] as [string[], RegExp][]) {
    it(`refuses ${args.join(' ')}`, () => {
      const { status, stdout, stderr } = syclscope(args);
      assert.deepEqual([status, stdout], [2, '']);
      assert.match(stderr, message);
    });
  }

  it('shows a compile error as a compiler would, and still writes the report', () => {
    const cwd = scratchFolder({ 'main.cpp': 'int main() {\n  return VALUE;\n}\n' });
    const { status, stdout, stderr } = syclscope(['run', 'main.cpp', '-DVALUE=typo', '--report', 'report.json'], cwd);
    assert.deepEqual([status, stdout], [2, '']);
    assert.match(stderr, /^main\.cpp:2:10: error: .*'typo'.* \[compile-error\]\n +2 \| {3}return VALUE;/m);
    const { exitCode, findings, kernels } = reportIn(cwd);
    assert.deepEqual([exitCode, findings[0].code, findings[0].line, kernels], [2, 'compile-error', 2, []]);
  });

  it('passes arguments and input, and allows the git repository and --allow', () => {
    const root = scratchFolder({
      'course/.git/HEAD': '',
      'course/data': 'near',
      'course/one/x': '',
      'a/data': 'far',
      'b/data': '',
    });
    const input = 'argument 1\nread ../data\nread ../../a/data\nread ../../b/data\n';
    const args = ['run', environment, '--allow', '../../a', '--', '--help'];
    const { status, stdout, stderr } = syclscope(args, path.join(root, 'course', 'one'), input);
    assert.deepEqual([status, stdout], [0, '--help\nnear\nfar\nfailed\n']);
    assert.match(stderr, /--allow/);
  });

  it('stops on Ctrl-C, and writes the report', async function () {
    if (process.platform === 'win32') this.skip();
    const cwd = scratchFolder();
    const child = spawn(process.execPath, [command, 'run', failures, '--report', 'report.json', '--', 'spin'], { cwd });
    await once(child.stdout, 'data');
    child.kill('SIGINT');
    assert.deepEqual(await once(child, 'exit'), [130, null]);
    assert.equal(reportIn(cwd).stopped, true);
  });

  it('ends with the program, though its input stays open', async () => {
    const child = spawn(process.execPath, [command, 'run', failures, '--', 'read']);
    child.stdin.write('A');
    assert.deepEqual(await once(child, 'exit'), ['A'.charCodeAt(0), null]);
  });

  it('ends when nothing reads its output any more', async () => {
    const child = spawn(process.execPath, [command, 'run', failures, '--', 'flood']);
    await once(child.stdout, 'data');
    child.stdout.destroy();
    assert.deepEqual(await once(child, 'exit'), [130, null]);
  });
});
