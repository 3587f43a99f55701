// Finds or fetches Chromium, which drives VS Code in the tests and brings SwiftShader, the software GPU.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { cacheFolder } from './cache-folder.mjs';
import { findProgram } from './find-program.mjs';

const PACKAGES = ['chromium', 'fonts-dejavu-core'];
const SWIFTSHADER = ['vk_swiftshader_icd.json', 'libvk_swiftshader.so', 'libvulkan.so.1'];

const home = path.join(cacheFolder, 'chromium');
const unpacked = path.join(home, 'root');
const bin = path.join(home, 'bin');

const LAUNCHER = `#!/bin/sh
root="$(dirname "$0")/../root"
for folder in "$root"/usr/lib/*-linux-* "$root"/usr/lib/*-linux-*/pulseaudio "$root"/lib/*-linux-*; do
  LD_LIBRARY_PATH="$folder\${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"
done
export LD_LIBRARY_PATH FONTCONFIG_FILE="$root/../fonts.conf"
exec "$root/usr/lib/chromium/chromium" "$@"
`;

const FONTS = `<fontconfig>
  <dir prefix="relative">root/usr/share/fonts</dir>
  <dir>/usr/share/fonts</dir>
  <cachedir prefix="xdg">fontconfig</cachedir>
  <alias><family>monospace</family><prefer><family>DejaVu Sans Mono</family></prefer></alias>
  <match><edit name="family" mode="append_last"><string>DejaVu Sans</string></edit></match>
</fontconfig>
`;

/** The fetched copy comes last, so the machine's own browser and driver are preferred. */
export function addFetchedChromiumToPath() {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  if (!folders.includes(bin)) process.env.PATH = [...folders, bin].join(path.delimiter);
}

export function findChromium() {
  addFetchedChromiumToPath();
  return process.env.CHROMIUM ?? findProgram('chromium', 'chromium-browser', 'google-chrome', 'chrome');
}

function run(program, args) {
  const { status, error, stderr } = spawnSync(program, args, { encoding: 'utf8', maxBuffer: Infinity });
  if (status !== 0) throw new Error(error?.message ?? stderr.trim().split('\n').at(-1));
}

/** apt keeps its lists and downloads in a folder of ours, so this needs no root and leaves the system as it is. */
function unpackPackages() {
  const apt = path.join(home, 'apt');
  for (const folder of ['lists', 'archives']) mkdirSync(path.join(apt, folder, 'partial'), { recursive: true });
  const settings = [`Dir::State::Lists=${apt}/lists`, `Dir::Cache=${apt}`, 'Debug::NoLocking=1'];
  const aptGet = (...args) => run('apt-get', [...settings.flatMap((each) => ['-o', each]), '-qq', ...args]);
  try {
    aptGet('update');
  } catch {
    // One broken source is no matter if another has the packages.
  }
  aptGet('install', '--download-only', '--no-install-recommends', ...PACKAGES);
  const archives = path.join(apt, 'archives');
  for (const name of readdirSync(archives).filter((each) => each.endsWith('.deb'))) {
    run('dpkg-deb', ['--extract', path.join(archives, name), unpacked]);
  }
  rmSync(apt, { recursive: true });
}

/** Where the machine has no Chromium, unpacks Debian's into the cache. Throws why it cannot. */
export function installChromium() {
  if (findChromium()) return;
  if (!findProgram('apt-get')) throw new Error('this system has no apt-get');
  console.log(`Unpacking Debian's Chromium in ${home}. This happens once, and takes 400 MB.`);
  rmSync(home, { recursive: true, force: true });
  try {
    unpackPackages();
    const browser = path.join(unpacked, 'usr', 'lib', 'chromium');
    if (!existsSync(path.join(browser, 'chromium'))) throw new Error("this system's package holds no browser");
    mkdirSync(bin);
    for (const name of SWIFTSHADER) symlinkSync(path.relative(bin, path.join(browser, name)), path.join(bin, name));
    writeFileSync(path.join(home, 'fonts.conf'), FONTS);
    // Written last, since it is what marks the copy as whole.
    writeFileSync(path.join(bin, 'chromium'), LAUNCHER, { mode: 0o755 });
    run(path.join(bin, 'chromium'), ['--version']);
  } catch (error) {
    rmSync(home, { recursive: true, force: true });
    throw error;
  }
}
