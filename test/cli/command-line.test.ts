import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, statSync, symlinkSync, truncateSync } from 'node:fs';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { installedPath } from '../../runtime/platform/node/installation';
import { PipedClient } from '../support/piped-client';
import { scratchFolder } from '../support/scratch-folder';

const command = installedPath('dist', 'syclscope.js');
const failures = installedPath('test', 'session', 'programs', 'failures.cpp');
const environment = installedPath('test', 'session', 'programs', 'environment.cpp');
const repeats = installedPath('test', 'session', 'programs', 'repeats.cpp');

const FAULTY_AND_ENDLESS = `#include <sycl/sycl.hpp>
int main() {
  sycl::queue q;
  int *x = sycl::malloc_shared<int>(1, q);
  q.parallel_for(4, [=](sycl::id<1> i) { *x = i[0]; }).wait();
  std::cout << "looping" << std::endl;
  for (volatile bool forever = true; forever;) {}
}
`;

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
    [['--verbose'], /unknown option '--verbose'/],
    [['run'], /name a source file/],
    [['run', 'main.cpp', '-fsycl'], /unknown option '-fsycl'/],
    [['run', 'main.cpp', '--device', 'fpga'], /--device takes one of cpu, webgpu, compare/],
    [['run', 'main.cpp', '--no-check', 'leak,crash'], /not 'crash'/],
    [['run', 'main.cpp', '--like', 'fpga'], /--like takes one of default, intel-igpu/],
    [['run', 'main.cpp', '--schedule', 'reverse:2'], /--schedule takes one of .*shuffle\[:SEED\]/],
    [['run', repeats, '--schedule', 'reverse', '--profile'], /a profile needs the default schedule/],
    [['portability', repeats, '--device', 'webgpu'], /tried on the CPU/],
    [['run', '--report', 'main.cpp'], /would overwrite/],
    [['run', 'main.cpp'], /there is no file/],
  ] as [string[], RegExp][]) {
    it(`refuses ${args.join(' ')}`, () => {
      const { status, stdout, stderr } = syclscope(args);
      assert.deepEqual([status, stdout], [2, '']);
      assert.match(stderr, message);
    });
  }

  it('prints the table of portability, with the options that show a failure again', () => {
    const source =
      '#include <sycl/sycl.hpp>\nint main() {\n  sycl::queue().parallel_for(sycl::nd_range<1>{512, 512}, [](auto) {}).wait();\n}\n';
    const cwd = scratchFolder({ 'main.cpp': source });
    const { status, stdout, stderr } = syclscope(['portability', 'main.cpp', '--report', 'report.json'], cwd);
    assert.equal(status, 1);
    assert.match(
      stdout,
      /^cpu +works\nminimal +fails +main.cpp:3: .*256 \(run --like minimal\)\nIt fails on 1 of 6 models.\n$/m,
    );
    assert.match(stderr, /^main.cpp:3:\d+: error: the program assumes .*\[not-portable\]/);
    assert.equal(reportIn(cwd).findings[0].model, 'minimal');
    assert.match(syclscope(['run', 'main.cpp', '--like', 'minimal'], cwd).stderr, /uncaught exception.*256/);
  });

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

  for (const signal of ['SIGINT', 'SIGHUP'] as const) {
    it(`stops on ${signal}, prints the findings and writes the report`, async function () {
      if (process.platform === 'win32') this.skip();
      const cwd = scratchFolder({ 'main.cpp': FAULTY_AND_ENDLESS });
      const child = spawn(process.execPath, [command, 'run', 'main.cpp', '--report', 'report.json'], { cwd });
      const printed = text(child.stderr);
      await once(child.stdout, 'data');
      child.kill(signal);
      assert.deepEqual(await once(child, 'exit'), [130, null]);
      assert.match(await printed, /\[data-race\]/);
      assert.deepEqual([reportIn(cwd).stopped, reportIn(cwd).findings.length], [true, 1]);
    });
  }

  it('leaves one whole report where two runs write the same file, and none while they run', async () => {
    const cwd = scratchFolder({ 'report.json': 'stale', 'long.cpp': 'int main() { return one + two + three; }' });
    const first = spawn(process.execPath, [command, 'run', environment, '--report', 'report.json', '--', 'ready'], {
      cwd,
    });
    first.stdin.write('argument 1\n');
    await once(first.stdout, 'data');
    assert.equal(existsSync(path.join(cwd, 'report.json')), false);
    syclscope(['run', 'long.cpp', '--report', 'report.json'], cwd);
    first.stdin.end();
    await once(first, 'exit');
    assert.equal(reportIn(cwd).exitCode, 0);
    assert.deepEqual(readdirSync(cwd).sort(), ['long.cpp', 'report.json']);
  });

  it('writes the report through a link, and says what went unchecked', function () {
    if (process.platform === 'win32') this.skip();
    const cwd = scratchFolder();
    symlinkSync('report.json', path.join(cwd, 'link.json'));
    const { stderr } = syclscope(['run', repeats, '--checks', 'first', '--report', 'link.json'], cwd);
    assert.match(stderr, /^syclscope: 2 of 4 kernel launches went unchecked/m);
    assert.equal(reportIn(cwd).coverage.uncheckedLaunches, 2);
  });

  it('ends with the program, though its input stays open', async () => {
    const child = spawn(process.execPath, [command, 'run', failures, '--', 'read']);
    child.stdin.write('A');
    assert.deepEqual(await once(child, 'exit'), ['A'.charCodeAt(0), null]);
  });

  it('holds a flood of output back for a slow reader, and can be stopped meanwhile', async function () {
    if (process.platform === 'win32') this.skip();
    const cwd = scratchFolder();
    const child = spawn(process.execPath, [command, 'run', failures, '--', 'counted-flood'], { cwd });
    await once(child.stdout, 'readable');
    // The program notes in a file how many blocks it has written. It is held back once that stops changing.
    const written = () => (existsSync(path.join(cwd, 'count')) ? statSync(path.join(cwd, 'count')).size : 0);
    for (let before = -1; before < written(); await setTimeout(300)) {
      before = written();
      assert.ok(before < 1000, 'the output piles up in memory');
    }
    child.kill('SIGTERM');
    assert.deepEqual(await once(child, 'exit'), [130, null]);
  });

  it('runs a program though the cache is full, and again after it is damaged', function () {
    if (process.platform === 'win32') this.skip();
    const [cwd, cache] = [scratchFolder({ 'main.cpp': 'int main() { return 7; }' }), scratchFolder()];
    // A limit on the size of files stands in for a full disk. The linked program is larger, and the rest is smaller.
    const run = (limit: string) =>
      spawnSync('sh', ['-c', `ulimit -f ${limit}; exec "$@"`, 'sh', process.execPath, command, 'run', 'main.cpp'], {
        cwd,
        env: { ...process.env, SYCLSCOPE_CACHE: cache },
        encoding: 'utf8',
      });
    const full = run('32');
    assert.equal(full.status, 7);
    assert.match(full.stderr, /^syclscope: cannot write to the cache in .* \(EFBIG\)/);
    const entries = readdirSync(path.join(cache, 'v1'));
    assert.deepEqual(
      entries.map((name) => name.replace(/-[0-9a-f]{64}$/, '')),
      ['object', 'unit'],
    );
    for (const name of entries) truncateSync(path.join(cache, 'v1', name), 100);
    const damaged = run('unlimited');
    assert.deepEqual([damaged.status, damaged.stderr], [7, '']);
  });

  it('ends a debug session in an endless loop when the editor has gone', async () => {
    const child = spawn(process.execPath, [command, 'dap']);
    const client = new PipedClient(child);
    await client.request('initialize', { adapterID: 'sycl', pathFormat: 'path' });
    await client.request('launch', { program: failures, args: ['spin'] });
    await client.request('configurationDone');
    await client.receive(({ body }) => body?.category === 'stdout');
    child.stdin.end();
    assert.deepEqual(await once(child, 'exit'), [0, null]);
  });

  it('ends when nothing reads its output any more', async () => {
    const child = spawn(process.execPath, [command, 'run', failures, '--', 'flood']);
    await once(child.stdout, 'data');
    child.stdout.destroy();
    assert.deepEqual(await once(child, 'exit'), [130, null]);
  });
});
