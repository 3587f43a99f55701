import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import type { RunRequest } from '../../runtime/session/request';
import { startBuild } from '../../runtime/session/start-run';
import { nodePlatform as platform } from '../../runtime/platform/node/node-platform';
import { DebugClient } from '../debug/client';
import { runProgram } from '../support/run-program';
import { scratchFolder } from '../support/scratch-folder';

function placesOf({ findings }: { findings: readonly { file: string; line: number }[] }): string[] {
  return findings.map(({ file, line }) => `${path.basename(file)}:${line}`);
}

function build(files: Record<string, string>, request: Partial<RunRequest> = {}) {
  return startBuild(platform, { program: 'main.cpp', cwd: scratchFolder(files), ...request }).report;
}

describe('building', () => {
  it('links several sources, and compiles again only what an edit affects', async () => {
    const cwd = scratchFolder({
      'main.cpp': '#include <cstdio>\nint value();\nint main() { std::printf("%d", value() * SCALE); }',
      'value.cpp': '#include "value.hpp"\nint value() { return VALUE; }',
      'include/value.hpp': '#define VALUE 2',
    });
    async function run(): Promise<string[]> {
      const steps: string[] = [];
      const request = { cwd, sources: ['value.cpp'], includePaths: ['include'], defines: ['SCALE=10'] };
      const { stdout } = await runProgram('main.cpp', request, {
        progress: (step) => step.kind === 'build' && step.message.startsWith('Compiling') && steps.push(step.message),
      });
      return [stdout, ...steps];
    }
    assert.deepEqual(await run(), ['20', 'Compiling main.cpp', 'Compiling value.cpp']);
    assert.deepEqual(await run(), ['20']);
    writeFileSync(path.join(cwd, 'include/value.hpp'), '#define VALUE 3');
    assert.deepEqual(await run(), ['30', 'Compiling value.cpp']);
    // A new header hides the one that was found before.
    writeFileSync(path.join(cwd, 'value.hpp'), '#define VALUE 4');
    assert.deepEqual(await run(), ['40', 'Compiling value.cpp']);
  });

  it('compiles for the device only the sources that mention it, and links their device functions', async () => {
    const cwd = scratchFolder({
      'main.cpp': `#include <sycl/sycl.hpp>
        SYCL_EXTERNAL int side();
        int main() {
          sycl::queue().single_task([] { printf("%d ", side()); }).wait();
          printf("%d", side());
        }`,
      'side.cpp': '#include "side.hpp"\nint side() { return SIDE; }',
      'side.hpp': '#ifdef __SYCL_DEVICE_ONLY__\n#define SIDE 2\n#else\n#define SIDE 1\n#endif',
    });
    async function run(): Promise<string[]> {
      const steps: string[] = [];
      const { stdout } = await runProgram(
        'main.cpp',
        { cwd, sources: ['side.cpp'] },
        {
          progress: (step) => step.kind === 'build' && step.message.startsWith('Compiling') && steps.push(step.message),
        },
      );
      return [stdout, ...steps];
    }
    assert.deepEqual(await run(), [
      '2 1',
      'Compiling main.cpp',
      'Compiling side.cpp',
      'Compiling side.cpp for the device',
    ]);
    assert.deepEqual(await run(), ['2 1']);
  });

  it('says that an error is in the pass for the device', async () => {
    const report = await build({ 'main.cpp': '#ifdef __SYCL_DEVICE_ONLY__\nint x = y;\n#endif\nint main() {}' });
    assert.deepEqual(placesOf(report), ['main.cpp:2']);
    assert.match(report.findings[0].message, /'y'.*compiling for the device/);
  });

  it('names each capture that the two passes see differently', async () => {
    const report = await startBuild(platform, { program: path.join(__dirname, 'programs/two_passes.cpp') }).report;
    assert.deepEqual(report.findings.map(({ code, line, message }) => `${line} ${code}: ${message}`).sort(), [
      "29 kernel-restriction: the kernel's capture `a` is there only on the device",
      "30 kernel-restriction: the kernel's capture `b` is there only on the host",
      "31 kernel-restriction: the kernel's capture `a` has offset 8 on the host but offset 12 on the device",
      "32 kernel-restriction: the kernel's capture `params.weights[0]` is a signed integer of 32 bits on the host but a float of 32 bits on the device",
      "33 kernel-restriction: the kernel's capture `aligned.value` has offset 4 on the host but offset 8 on the device",
      '34 kernel-restriction: the host launches this kernel, but it is missing where `__SYCL_DEVICE_ONLY__` is defined',
    ]);
  });

  it("puts an error inside a library at the user's line", async () => {
    const report = await build({
      'main.cpp':
        '#include <algorithm>\nstruct Point {} points[2];\nvoid sort() {\n  std::sort(points, points + 2);\n}',
    });
    assert.equal(report.exitCode, 2);
    assert.deepEqual(new Set(placesOf(report)), new Set(['main.cpp:4']));
  });

  it("explains a vendor's header", async () => {
    const report = await build({ 'main.cpp': '\n#include <oneapi/mkl.hpp>' });
    assert.deepEqual(placesOf(report), ['main.cpp:2']);
    assert.match(report.findings[0].hint!, /oneMath/);
  });

  it('names a function of the C library that 64-bit code cannot call, and lets a program define such a name', async () => {
    const cwd = scratchFolder({
      'main.cpp': '#include <glob.h>\nint main() {\n  glob_t found;\n  return glob("*", 0, nullptr, &found);\n}',
      'own.cpp': 'extern "C" int glob(const char *, int, void *, void *) { return 7; }',
    });
    const { report } = await runProgram('main.cpp', { cwd });
    assert.deepEqual(placesOf(report), ['main.cpp:4']);
    assert.match(report.findings[0].message, /does not support the C library's 'glob'/);
    assert.equal((await runProgram('main.cpp', { cwd, sources: ['own.cpp'] })).report.exitCode, 7);
  });

  it("puts link errors at the user's lines", async () => {
    const cwd = scratchFolder({
      'main.cpp': 'int absent(float);\nint twice() { return 1; }\nint main() {\n  return absent(1);\n}',
      'other.cpp': '\n\n\n\nint twice() { return 2; }',
    });
    const undefinedUse = (await runProgram('main.cpp', { cwd })).report;
    assert.deepEqual(placesOf(undefinedUse), ['main.cpp:4']);
    assert.match(undefinedUse.findings[0].message, /'absent\(float\)' is used but never defined/);
    const duplicate = (await runProgram('main.cpp', { cwd, sources: ['other.cpp'] })).report;
    assert.equal(placesOf(duplicate)[0], 'other.cpp:5');
    assert.equal(duplicate.findings[0].related[0].line, 2);
    assert.match((await runProgram('other.cpp', { cwd })).report.findings[0].message, /no main function/);
  });

  it('does not let another C library or a precompiled header hide the names of a program', async () => {
    const files = {
      'main.cpp': '#include <stdio.h>\n#include <extra.h>\nint y1 = EXTRA;',
      'system/stdio.h': '#error the wrong C library',
      'system/stdlib.h': '',
      'system/extra.h': '#define EXTRA 1',
    };
    assert.deepEqual((await build(files, { includePaths: ['system'] })).findings, []);
  });

  it('takes C++20 where a source needs it, unless told otherwise', async () => {
    const files = { 'main.cpp': 'int twice(auto value) { return 2 * value; }' };
    assert.deepEqual((await build(files)).findings, []);
    assert.equal((await build(files, { standard: 'c++17' })).exitCode, 2);
  });

  it('gives up on a template that never finishes', async () => {
    const source = `template <int N, class T> struct Tree : Tree<N - 1, T *>, Tree<N - 1, T[1]> {};
      template <class T> struct Tree<0, T> {};
      Tree<40, int> tree;`;
    const report = await build({ 'main.cpp': source }, { compileTimeout: 1 });
    assert.equal(report.exitCode, 2);
    assert.match(report.findings[0].message, /did not finish in 1 s/);
    assert.deepEqual((await build({ 'main.cpp': 'int mended;' })).findings, []);
  });

  it('gives one result for a source however it was saved', async () => {
    const source = '#include <cstdio>\n\nint main() {\n\tstd::puts("né €"); // ça\n\treturn *(volatile int *)0;\n}';
    const forms = {
      'marked.cpp': Buffer.from(`\ufeff${source.replaceAll('\n', '\r\n')}`),
      [process.platform === 'win32' ? "l'été 16.cpp" : 'l\'été "16".cpp']: Buffer.from(`\ufeff${source}`, 'utf16le'),
      'legacy.cpp': Buffer.from(source.replace('€', '\x80'), 'latin1'),
    };
    const cwd = scratchFolder(forms);
    const results = await Promise.all(Object.keys(forms).map((name) => runProgram(name, { cwd })));
    assert.deepEqual(
      results.map(({ stdout, report }) => [stdout, ...placesOf(report)]),
      Object.keys(forms).map((name) => ['né €\n', `${name}:5`]),
    );
    for (const name of Object.keys(forms)) {
      const [client, program] = [new DebugClient(), path.join(cwd, name)];
      await client.launch({ program });
      await client.request('setBreakpoints', { source: { path: program }, breakpoints: [{ line: 4 }] });
      await client.request('configurationDone');
      const { threadId } = (await client.nextStop()).body;
      const [{ source, line }] = (await client.request('stackTrace', { threadId })).stackFrames;
      client.close();
      assert.deepEqual([source.path, line], [program, 4]);
    }
  });

  it('runs a program though the cache cannot be written', async () => {
    const cwd = scratchFolder({ 'main.cpp': 'int main() { return 7; }', blocked: '' });
    const { report, notes } = await runProgram('main.cpp', { cwd, cacheFolder: path.join(cwd, 'blocked') });
    assert.equal(report.exitCode, 7);
    assert.match(notes.join(), /cannot write to the cache/);
  });

  it('refuses a file that is not text, and shows only the start of a flood of warnings', async () => {
    const [binary] = (await build({ 'main.cpp': '\x7fELF\x02\x01\0\0\0' })).findings;
    assert.equal(binary.message, 'this is not a text file');
    const cwd = scratchFolder({ 'main.cpp': `int main() {\n${'1 == 2;\n'.repeat(150)}}` });
    const { warnings, notes } = await runProgram('main.cpp', { cwd });
    assert.deepEqual([warnings.length, notes], [100, ['50 more warnings are not shown.']]);
  });

  it("compiles Catch2's runner once, apart from the tests", async () => {
    const tests = (value: number) => `#define CATCH_CONFIG_MAIN\n#include "catch.hpp"\nint test() { return ${value}; }`;
    const header = 'int test();\n#ifdef CATCH_CONFIG_MAIN\nint main() { return test(); }\n#endif';
    const cwd = scratchFolder({ 'catch.hpp': header });
    async function run(value: number) {
      writeFileSync(path.join(cwd, 'main.cpp'), tests(value));
      const steps: string[] = [];
      const { report } = await runProgram(
        'main.cpp',
        { cwd },
        { progress: (step) => step.kind === 'build' && steps.push(step.message) },
      );
      return [report.exitCode, steps.some((step) => step.includes('runner'))];
    }
    assert.deepEqual(
      [await run(3), await run(4)],
      [
        [3, true],
        [4, false],
      ],
    );
  });

  it('refuses a file that is not there', async () => {
    const report = await build({});
    assert.equal(report.exitCode, 2);
    assert.match(report.error!, /there is no file .*main\.cpp/);
  });
});
