// `npm test` runs every test. `npm test -- PATH…` runs those in some files or folders; other flags go to mocha.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { installChromium } from './chromium.mjs';
import { installAndBuild, root } from './npm.mjs';

const isInside = (folder, file) => file === folder || file.startsWith(folder + path.sep);
const total = { passes: 0, failures: 0, pending: 0 };
const troubles = [];
const lacks = new Set();

function runMocha(files, flags) {
  if (files.length === 0) return;
  const scratch = mkdtempSync(path.join(os.tmpdir(), 'syclscope-counts-'));
  const counts = path.join(scratch, 'counts.json');
  const lacking = path.join(scratch, 'lacks.txt');
  const reporter = ['--reporter', 'scripts/counting-reporter.ts', '--reporter-option', `counts=${counts}`];
  const { status } = spawnSync(process.execPath, ['node_modules/mocha/bin/mocha.js', ...reporter, ...flags, ...files], {
    cwd: root,
    stdio: 'inherit',
    env: { ...process.env, SYCLSCOPE_TEST_LACKS: lacking },
  });
  const stats = existsSync(counts) ? JSON.parse(readFileSync(counts, 'utf8')) : {};
  if (existsSync(lacking)) for (const lack of readFileSync(lacking, 'utf8').trim().split('\n')) lacks.add(lack);
  rmSync(scratch, { recursive: true });
  for (const name of Object.keys(total)) total[name] += stats[name] ?? 0;
  troubles.push(...(stats.troubles ?? []));
  // Mocha can fail without a failed test, as when a file does not load.
  if (status !== 0 && !stats.failures) total.failures++;
}

const words = process.argv.slice(2);
const firstFlag = words.findIndex((word) => word.startsWith('-'));
const flags = firstFlag < 0 ? [] : words.splice(firstFlag);
const wanted = (words.length > 0 ? words : ['test']).map((word) => path.resolve(root, word));
const files = readdirSync(path.join(root, 'test'), { recursive: true })
  .map((name) => path.join(root, 'test', name))
  .filter((file) => file.endsWith('.test.ts') && wanted.some((folder) => isInside(folder, file)))
  .sort();
if (files.length === 0) {
  console.error(`There is no test in ${words.join(', ')}.`);
  process.exit(2);
}

installAndBuild();
try {
  installChromium();
} catch (error) {
  troubles.push(`Chromium could not be fetched: ${error.message}`);
}
// The tests in VS Code share one window, so they run in one process, after the rest.
const inVsCode = files.filter((file) => isInside(path.join(root, 'test', 'vscode'), file));
const others = files.filter((file) => !inVsCode.includes(file));
runMocha(others, ['--parallel', '--jobs', String(Math.min(os.availableParallelism(), 8)), ...flags]);
runMocha(inVsCode, flags);

// A long log is often read by its end alone.
for (const line of troubles) console.log(line);
for (const lack of lacks) console.log(`SKIPPED the tests that need ${lack}.`);
console.log(`${total.passes} passed, ${total.failures} failed${total.pending ? `, ${total.pending} skipped` : ''}`);
process.exitCode = total.failures > 0 ? 1 : 0;
