// How a session starts and ends, in whatever order a client does things.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { installedPath } from '../../runtime/platform/node/installation';
import { scratchFolder } from '../support/scratch-folder';
import { DebugClient } from './client';

const kernels = path.join(__dirname, 'programs', 'kernels.cpp');

describe('a debug session', () => {
  let client: DebugClient;
  beforeEach(() => (client = new DebugClient()));
  afterEach(() => client.close());

  const eventNamed = (name: string) => client.until(() => client.events.find(({ event }) => event === name));

  it('binds breakpoints that came before the launch, through a link and with lines from 0', async () => {
    const link = path.join(scratchFolder(), 'programs');
    symlinkSync(path.dirname(kernels), link, 'junction');
    await client.request('initialize', { linesStartAt1: false });
    const source = { path: path.join(link, 'kernels.cpp') };
    const { breakpoints } = await client.request('setBreakpoints', { source, breakpoints: [{ line: 18 }] });
    assert.equal(breakpoints[0].verified, false);
    await client.request('configurationDone');
    await client.request('launch', { program: kernels });
    assert.deepEqual((await eventNamed('breakpoint')).body.breakpoint, {
      id: breakpoints[0].id,
      verified: true,
      line: 19,
    });
    const { threadId, hitBreakpointIds } = (await client.nextStop()).body;
    assert.deepEqual(hitBreakpointIds, [breakpoints[0].id]);
    assert.equal((await client.request('stackTrace', { threadId })).stackFrames[0].line, 19);
  });

  it('runs past breakpoints with noDebug, and ends with output, the report, exited and terminated', async () => {
    await client.launch({ program: kernels, noDebug: true });
    await client.request('setBreakpoints', { source: { path: kernels }, breakpoints: [{ line: 31 }] });
    await eventNamed('terminated');
    assert.equal(client.output('stdout'), '40 88 136\n9 15\n');
    const [report, exited] = client.events.slice(-3);
    assert.deepEqual([report.event, report.body.kernels.length, exited.body], ['sycl/report', 4, { exitCode: 0 }]);
  });

  it('passes on sources, include paths, defines, arguments and the environment', async () => {
    const cwd = scratchFolder({
      'main.cpp':
        '#include <cstdio>\n#include <cstdlib>\n#include "part.hpp"\nstatic int code = 0;\nint main(int, char **argv) {\n  std::printf("%s %s é", argv[1], std::getenv("WHO"));\n  return part() + code;\n}',
      'part.cpp': 'static int code = CODE; int part() {\n  return code;\n}',
      'include/part.hpp': 'int part();',
    });
    const settings = {
      sources: ['part.cpp'],
      includePaths: ['include'],
      defines: { CODE: 7 },
      args: ['a b'],
      env: { WHO: 'me' },
    };
    await client.launch({ program: 'main.cpp', cwd, ...settings });
    await client.request('setBreakpoints', {
      source: { path: path.join(cwd, 'part.cpp') },
      breakpoints: [{ line: 2 }],
    });
    await client.request('configurationDone');
    const { stackFrames } = await client.request('stackTrace', (await client.nextStop()).body);
    assert.deepEqual(
      stackFrames.map(({ source }: { source: { name: string } }) => source.name),
      ['part.cpp', 'main.cpp'],
    );
    assert.equal(client.output('stdout'), 'a b me é');
    for (const [frame, expected] of ['7', '0'].entries()) {
      const { result } = await client.request('evaluate', { expression: 'code', frameId: stackFrames[frame].id });
      assert.equal(result, expected, 'each file has its own static variable');
    }
    await client.request('continue');
    assert.deepEqual((await client.nextStop()).body, { exitCode: 7 });
    await assert.rejects(client.request('scopes', { frameId: stackFrames[0].id }), /The program has ended/);
  });

  it('fails the launch at a compile error, which also comes as output and as a finding', async () => {
    const program = path.join(scratchFolder({ 'broken.cpp': 'int main() {\n  return missing;\n}' }), 'broken.cpp');
    await assert.rejects(client.launch({ program }), /broken\.cpp:2: use of undeclared identifier 'missing'/);
    assert.match(client.output('stderr'), /broken\.cpp:2:10: error: .* \[compile-error\]/);
    const [{ code, line }] = (await eventNamed('sycl/findings')).body.findings;
    assert.deepEqual([code, line, (await client.nextStop()).body], ['compile-error', 2, { exitCode: 2 }]);
  });

  it('explains the finding that it stops at, and sends it for the Problems view', async () => {
    await client.launch({ program: path.join(__dirname, 'programs', 'faults.cpp'), args: ['race'] });
    await client.request('configurationDone');
    const { threadId, text } = (await client.nextStop()).body;
    const [finding] = (await eventNamed('sycl/findings')).body.findings;
    const { exceptionId, description } = await client.request('exceptionInfo', { threadId });
    const [message, hint] = [finding.message, finding.hint].map((words) => words.replaceAll('`', "'"));
    assert.deepEqual([exceptionId, text], ['data-race', message]);
    assert.ok(description.startsWith(message) && description.endsWith(hint), description);
  });

  it('keeps the task graph of a program that is ended at a stop', async () => {
    await client.launch({ program: path.join(__dirname, 'programs', 'faults.cpp'), args: ['bounds'] });
    await client.request('configurationDone');
    await client.nextStop();
    await client.request('terminate');
    await eventNamed('terminated');
    assert.equal((await eventNamed('sycl/taskGraph')).body.commands.length, 1);
  });

  it('says what is wrong with a request', async () => {
    await assert.rejects(client.request('next', { threadId: 1 }), /No program has been launched/);
    await assert.rejects(client.request('sycl/dance'), /no request named sycl\/dance/);
    await assert.rejects(client.request('launch', {}), /needs "program"/);
    await assert.rejects(client.request('launch', { program: kernels, args: 'x' }), /"args" must be a list/);
    await assert.rejects(client.request('launch', { program: kernels, device: 'gpu' }), /one of cpu, webgpu/);
    await assert.rejects(
      client.request('launch', { program: kernels, disabledChecks: ['crash'] }),
      /crash is not a check/,
    );
    await assert.rejects(client.request('launch', { program: `${kernels}x` }), /there is no file/);
  });

  describe('whose program reads its standard input', () => {
    let cwd: string;
    before(() => {
      const source =
        '#include <cstdio>\nint main() {\n  int sum = 0;\n  for (int n; std::scanf("%d", &n) == 1;) {\n    sum += n;\n    std::printf("%d ", sum);\n  }\n  return sum;\n}';
      cwd = scratchFolder({ 'sum.cpp': source, 'numbers.txt': '1 2\n4' });
    });
    const start = (settings: object) =>
      client.launch({ program: 'sum.cpp', cwd, ...settings }).then(() => client.request('configurationDone'));
    const type = (expression: string) => client.request('evaluate', { expression, context: 'repl' });

    it('gives it a file', async () => {
      await assert.rejects(start({ stdinFile: 'missing.txt' }), /"stdinFile" must be a file that can be read/);
      await start({ stdinFile: 'numbers.txt' });
      assert.deepEqual((await client.nextStop()).body, { exitCode: 7 });
    });

    it('gives it nothing by default, and says so', async () => {
      await start({});
      assert.deepEqual((await client.nextStop()).body, { exitCode: 0 });
      assert.match(client.output('console'), /standard input, which is empty/);
    });

    it('gives it the lines of the console while it waits, and the same again in a fresh run', async () => {
      await start({ stdinFromConsole: true });
      await client.until(() => client.output('console').includes('waits for input'));
      await type('10 20');
      await client.until(() => client.output('stdout') === '10 30 ');
      await client.request('pause');
      await client.nextStop();
      assert.equal((await type('sum + 1')).result, '31');
      await client.request('sycl/goTo', { file: path.join(cwd, 'sum.cpp'), line: 5, visit: 2 });
      await client.nextStop();
      assert.equal((await type('n')).result, '20');
      await client.request('continue');
      // The program takes a moment to ask again, and until then a line is an expression.
      while (!(await type('eof').catch(() => false))) await setTimeout(10);
      assert.deepEqual((await client.nextStop()).body, { exitCode: 30 });
    });
  });

  it('is spoken by `syclscope dap`, which ends with its input even while the program is stopped', async () => {
    const adapter = spawn(process.execPath, [installedPath('dist', 'syclscope.js'), 'dap'], {
      stdio: ['pipe', 'pipe', 'inherit'],
    });
    const requests = { initialize: {}, launch: { program: kernels, stopOnEntry: true }, configurationDone: {} };
    Object.entries(requests).forEach(([command, args], index) => {
      const json = JSON.stringify({ type: 'request', seq: index + 1, command, arguments: args });
      adapter.stdin.write(`Content-Length: ${Buffer.byteLength(json)}\r\n\r\n${json}`);
    });
    let heard = '';
    adapter.stdout.on('data', (chunk) => {
      if (/"event":"(stopped|terminated)"/.test((heard += chunk))) adapter.stdin.end();
    });
    assert.deepEqual(await once(adapter, 'exit'), [0, null]);
    assert.match(heard, /^Content-Length: .*"reason":"entry"/s);
  });
});
