// `npm start`: builds, runs one sample in the terminal, and opens the samples in VS Code with the extension loaded.
import { spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import path from 'node:path';
import { cacheFolder } from './cache-folder.mjs';
import { codeServerLacks, installCodeServer, startCodeServer } from './code-server.mjs';
import { findProgram } from './find-program.mjs';
import { installAndBuild, node, readManifest, root } from './npm.mjs';
import { packVsix, THIS_TARGET } from './vsix.mjs';

const samples = path.join(root, 'samples');
const sample = path.join(samples, 'reverse-array.cpp');
/** The extension is off in Restricted Mode, and whoever runs this script already trusts the checkout. */
const TRUST = '--disable-workspace-trust';
/** For a new code-server profile. They leave the source and the pictures room on a laptop's screen. */
const SETTINGS = {
  'chat.disableAIFeatures': true,
  'debug.toolBarLocation': 'commandCenter',
  'editor.minimap.enabled': false,
  'window.autoDetectColorScheme': true,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.startupEditor': 'none',
};
const INVITATION = 'Click left of a line inside the kernel to set a breakpoint, then press F5.';

function openDesktop(code) {
  const args = [`--extensionDevelopmentPath=${root}`, TRUST, samples, sample];
  // On Windows `code` is a batch file, which only the command interpreter can start.
  const { status } =
    process.platform === 'win32'
      ? spawnSync([code, ...args].map((word) => `"${word}"`).join(' '), { shell: true, stdio: 'inherit' })
      : spawnSync(code, args, { stdio: 'inherit' });
  if (status === 0) console.log(`\nVS Code is opening the samples. ${INVITATION}`);
  return status === 0;
}

async function serve() {
  installCodeServer();
  console.log('\nPacking the extension and starting code-server…');
  const profile = path.join(cacheFolder, 'profile');
  mkdirSync(profile, { recursive: true });
  const { url, password, ended } = await startCodeServer({
    vsix: packVsix(THIS_TARGET, profile),
    profile,
    settings: SETTINGS,
    flags: [TRUST, samples],
  });
  console.log(`\n  Address:   ${url}\n  Password:  ${password}\n`);
  console.log(`Open ${path.basename(sample)} there. ${INVITATION} Ctrl-C ends the server.`);
  await ended;
}

installAndBuild();
const relativeSample = path.relative(root, sample);
console.log(`\n$ syclscope run ${relativeSample}`);
node([readManifest(root).bin.syclscope, 'run', relativeSample]);

// The `code` of a remote terminal cannot load an extension from a folder.
const code = findProgram('code');
const opened = code !== undefined && !code.includes('remote-cli') && openDesktop(code);
const lack = !opened && codeServerLacks();
if (lack) console.log(`\nTo debug the sample, "npm start" needs VS Code with "code" on PATH, or else ${lack}.`);
else if (!opened) await serve();
