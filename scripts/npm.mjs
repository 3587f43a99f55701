// Runs npm and Node from the other scripts, with no shell of any platform in between.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = path.dirname(path.dirname(fileURLToPath(import.meta.url)));

export function readManifest(folder) {
  return JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8'));
}

/** Runs a script to its end and throws if it fails. Returns its output where `stdio` pipes it. */
export function node(args, { executable = process.execPath, ...options } = {}) {
  const result = spawnSync(executable, args, { cwd: root, stdio: 'inherit', encoding: 'utf8', ...options });
  if (result.error) throw result.error;
  if (result.status !== 0) throw new Error(`This command failed: node ${args.join(' ')}\n${result.stderr ?? ''}`);
  return result.stdout;
}

function findNpm() {
  const beside = path.dirname(process.execPath);
  const found = [
    process.env.npm_execpath,
    path.join(beside, 'node_modules/npm/bin/npm-cli.js'),
    path.join(beside, '../lib/node_modules/npm/bin/npm-cli.js'),
  ].find((file) => file?.endsWith('npm-cli.js') && existsSync(file));
  if (!found) throw new Error('npm was not found. Start this script with "npm run".');
  return found;
}

export function npm(args, options) {
  return node([findNpm(), ...args, '--no-audit', '--no-fund', '--loglevel=error'], options);
}

/** The files of the npm package, by their paths from the root. */
export function packedFiles() {
  const flags = ['--dry-run', '--json', '--ignore-scripts', '--foreground-scripts=false'];
  const [{ files }] = JSON.parse(npm(['pack', ...flags], { stdio: 'pipe' }));
  return files.map((file) => file.path);
}

/** Installs the locked dependencies, unless each one is already there in its version. */
export function installDependencies() {
  const { dependencies, devDependencies } = readManifest(root);
  const complete = Object.entries({ ...dependencies, ...devDependencies }).every(([name, version]) => {
    const folder = path.join(root, 'node_modules', name);
    return existsSync(path.join(folder, 'package.json')) && readManifest(folder).version === version;
  });
  if (complete) return;
  console.log('Installing the dependencies…');
  // Under `npm install --global`, npm passes that flag on to this script's npm through the environment.
  const here = ['--global=false', '--dry-run=false', `--prefix=${root}`];
  npm(['install', '--no-save', '--include=dev', '--ignore-scripts', ...here]);
}

export function installAndBuild() {
  node(['scripts/build.mjs', '--precompile']);
}
