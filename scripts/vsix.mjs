// Makes a VSIX that works offline: the npm package's files but for the command line, Clang, and Dawn for one platform.
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { node, packedFiles, readManifest, root } from './npm.mjs';

/** VS Code's name for each platform, and the folder of Dawn's library for it. */
const DAWN_FOLDERS = {
  'linux-x64': 'linux-x64',
  'linux-arm64': 'linux-arm64',
  'darwin-x64': 'darwin-universal',
  'darwin-arm64': 'darwin-universal',
  'win32-x64': 'win32-x64',
  'win32-arm64': 'win32-arm64',
};

export const TARGETS = Object.keys(DAWN_FOLDERS);

/** Any other platform gets a VSIX with no Dawn, in which WebGPU comes from a webview. */
export const THIS_TARGET = TARGETS.find((target) => target === `${process.platform}-${process.arch}`) ?? 'universal';

function bundledPackages(target) {
  const packages = { '@yowasp/clang': ['gen/llvm.core.wasm', 'gen/llvm-resources.tar'] };
  if (target in DAWN_FOLDERS) packages.webgpu = ['index.js', 'LICENSE.md', `dist/${DAWN_FOLDERS[target]}`];
  return packages;
}

/** Copies a package's files, and its manifest without what only npm needs. */
function stagePackage(from, to, files, dependencies) {
  for (const file of files) cpSync(path.join(from, file), path.join(to, file), { recursive: true });
  const manifest = { ...readManifest(from), dependencies };
  for (const field of ['devDependencies', 'scripts', 'files', 'bin']) delete manifest[field];
  writeFileSync(path.join(to, 'package.json'), JSON.stringify(manifest, undefined, 2));
}

/** Packs the present build into `folder`, and returns the file's path. */
export function packVsix(target, folder) {
  const { name, version, dependencies, bin } = readManifest(root);
  const vsix = path.join(folder, `${name}-${version}-${target}.vsix`);
  const stage = mkdtempSync(path.join(os.tmpdir(), 'syclscope-vsix-'));
  try {
    const bundled = Object.entries(bundledPackages(target));
    const files = packedFiles().filter((file) => !Object.values(bin).includes(file));
    stagePackage(root, stage, files, Object.fromEntries(bundled.map(([id]) => [id, dependencies[id]])));
    for (const [id, parts] of bundled) {
      stagePackage(path.join(root, 'node_modules', id), path.join(stage, 'node_modules', id), parts, {});
    }
    const flags = ['--allow-missing-repository', '--no-rewrite-relative-links'];
    if (target in DAWN_FOLDERS) flags.push('--target', target);
    node([path.join(root, 'node_modules/@vscode/vsce/vsce'), 'package', '--out', vsix, ...flags], {
      cwd: stage,
      stdio: 'pipe',
    });
    return vsix;
  } finally {
    rmSync(stage, { recursive: true, force: true });
  }
}
