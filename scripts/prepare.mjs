// npm runs this before it packs or links the checkout, and in the clone that it makes to install from a git URL.
import { cpSync, existsSync, lstatSync, mkdirSync, readFileSync, realpathSync, rmSync, unlinkSync } from 'node:fs';
import path from 'node:path';
import { installAndBuild, readManifest, root } from './npm.mjs';

/**
 * For `npm install --global GIT-URL`, npm starts a second npm to install the clone's dependencies. That one inherits
 * `--global`, so it replaces the folder that the first is filling with a link to the clone, which is soon deleted.
 */
function linkToDoomedClone() {
  const { _PACOTE_NO_PREPARE_: preparingClone, npm_config_global_prefix: prefix } = process.env;
  if (!preparingClone || !prefix) return undefined;
  const link = path.join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', readManifest(root).name);
  const isOurs = existsSync(link) && lstatSync(link).isSymbolicLink() && realpathSync(link) === realpathSync(root);
  return isOurs ? link : undefined;
}

/** Puts back the dependencies that the first npm had unpacked. It adds the package's own files afterwards. */
function copyDependencies(destination) {
  const { packages } = JSON.parse(readFileSync(path.join(root, 'package-lock.json'), 'utf8'));
  for (const [folder, { dev }] of Object.entries(packages)) {
    if (folder && !dev && existsSync(path.join(root, folder))) {
      cpSync(path.join(root, folder), path.join(destination, folder), { recursive: true });
    }
  }
}

// npm 10 packs with this script even when it is told to ignore scripts.
if (process.env.npm_config_ignore_scripts === 'true' && process.env.npm_config_dry_run === 'true') process.exit();

const destination = linkToDoomedClone();
if (destination) {
  unlinkSync(destination);
  mkdirSync(destination, { recursive: true });
  // The first npm may have unpacked parts of packages through the link.
  rmSync(path.join(root, 'node_modules'), { recursive: true, force: true });
}
installAndBuild();
if (destination) copyDependencies(destination);
