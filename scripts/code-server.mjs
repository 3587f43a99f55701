// Installs and starts code-server, which is real VS Code in a browser, for `npm start` and the tests.
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { cacheFolder } from './cache-folder.mjs';
import { findProgram } from './find-program.mjs';
import { node, npm } from './npm.mjs';
import { installServerNode, serverNodeRunsHere } from './server-node.mjs';

const VERSION = '4.139.1';

const home = path.join(cacheFolder, `code-server-${VERSION}`);
const stamp = path.join(home, 'installed');
const server = path.join(home, 'node_modules', 'code-server');
const vscode = path.join(server, 'lib', 'vscode');
const nodeIn = (folder) => path.join(folder, 'bin', 'node');

const UNWANTED_EXTENSIONS = [
  // VS Code restarts the extension host to switch this one off. Early in a window's life, that leaves two hosts running.
  'copilot',
  // This one loads tens of megabytes of script into each Markdown preview, such as the manual's.
  'mermaid-markdown-features',
];

/** What this machine would need to run code-server, if anything. */
export function codeServerLacks() {
  if (!serverNodeRunsHere) return 'Linux or macOS, where code-server runs';
  const missing = ['c++', 'make', 'python3'].filter((name) => !findProgram(name));
  if (existsSync(stamp) || missing.length === 0) return undefined;
  return `${missing.join(', ')} on PATH, to build two of code-server's modules`;
}

export function installCodeServer() {
  const nodeFolder = installServerNode(cacheFolder);
  if (!existsSync(stamp)) download(nodeFolder);
  for (const name of UNWANTED_EXTENSIONS)
    rmSync(path.join(vscode, 'extensions', name), { recursive: true, force: true });
  writeFileSync(stamp, '');
}

function download(nodeFolder) {
  console.log(`Installing code-server ${VERSION} in ${home}. This happens once, and takes 900 MB and two minutes.`);
  mkdirSync(home, { recursive: true });
  writeFileSync(path.join(home, 'package.json'), '{ "private": true }\n');
  const install = (cwd, ...packages) =>
    npm(['install', '--omit=dev', '--ignore-scripts', `--prefix=${cwd}`, ...packages], { cwd });
  install(home, `code-server@${VERSION}`);
  install(vscode);
  install(path.join(vscode, 'extensions'));
  const executable = nodeIn(nodeFolder);
  // VS Code starts without its other native modules.
  npm(['rebuild', `--prefix=${vscode}`, '@vscode/spdlog', '@vscode/native-watchdog'], {
    executable,
    cwd: vscode,
    env: {
      ...process.env,
      PATH: `${path.dirname(executable)}${path.delimiter}${process.env.PATH}`,
      npm_config_nodedir: nodeFolder,
      // conda-forge keeps libuv's headers beside Node's folder, not in it.
      CPATH: path.join(nodeFolder, 'include'),
    },
  });
}

/**
 * Installs `vsix` in the profile folder, and serves VS Code on 127.0.0.1 behind a fresh password.
 * `settings` are the user settings of a new profile. The server ends with this process.
 */
export async function startCodeServer({ vsix, profile, settings, flags = [] }) {
  const settingsFile = path.join(profile, 'User', 'settings.json');
  mkdirSync(path.dirname(settingsFile), { recursive: true });
  if (!existsSync(settingsFile)) writeFileSync(settingsFile, JSON.stringify(settings, undefined, 2));
  const config = path.join(profile, 'config.yaml');
  writeFileSync(config, 'auth: password\n');

  const executable = nodeIn(installServerNode(cacheFolder));
  const password = randomBytes(12).toString('hex');
  // In VS Code's own terminal, these variables would make code-server hand the job to that window.
  const inherited = Object.entries(process.env).filter(([name]) => !/^(VSCODE_|CODE_SERVER_|PORT$|HASHED_)/.test(name));
  const env = { ...Object.fromEntries(inherited), EXTENSIONS_GALLERY: '{}', PASSWORD: password };
  const command = [server, '--config', config, '--user-data-dir', profile];
  command.push('--extensions-dir', path.join(profile, 'extensions'));
  node([...command, '--install-extension', vsix, '--force'], { executable, env, stdio: 'pipe' });

  command.push('--bind-addr', '127.0.0.1:0', '--disable-telemetry', '--disable-update-check', '--disable-proxy');
  const child = spawn(executable, [...command, ...flags], { env, stdio: ['ignore', 'pipe', 'pipe'] });
  const ended = new Promise((resolve) => child.once('exit', resolve));
  const kill = () => child.kill();
  const exit = (signal) => process.exit(128 + os.constants.signals[signal]);
  const handlers = Object.entries({ exit: kill, SIGINT: exit, SIGTERM: exit, SIGHUP: exit });
  for (const [event, handler] of handlers) process.once(event, handler);
  void ended.then(() => handlers.forEach(([event, handler]) => process.off(event, handler)));
  let log = '';
  const url = await new Promise((resolve, reject) => {
    const read = (chunk) => {
      log = (log + chunk).slice(-100_000);
      const address = /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(log);
      if (address) resolve(address[1]);
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    child.once('error', reject);
    ended.then(() => reject(new Error(`code-server did not start:\n${log}`)));
  });
  const stop = () => {
    child.kill();
    return ended;
  };
  return { url, password, ended, stop, log: () => log };
}
