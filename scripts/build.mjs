// Bundles every entry point into dist/. With --watch, it rebuilds on each change.
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, context } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));

/** Each `NAME.SUFFIX` in the source folders becomes `dist/NAME.js`. */
function entriesEndingIn(suffix) {
  const folders = readdirSync(root).filter((name) => ['runtime', 'cli', 'extension'].includes(name));
  return folders
    .flatMap((folder) =>
      readdirSync(path.join(root, folder), { recursive: true }).map((name) => path.join(folder, name)),
    )
    .filter((file) => file.endsWith(suffix))
    .map((file) => ({ in: file, out: path.basename(file, suffix) }));
}

const common = { absWorkingDir: root, bundle: true, outdir: 'dist', sourcemap: true, logLevel: 'warning' };
const bundles = [
  {
    ...common,
    entryPoints: entriesEndingIn('.entry.ts'),
    platform: 'node',
    target: 'node20',
    external: ['vscode', 'webgpu'],
  },
  { ...common, entryPoints: entriesEndingIn('.webview.ts'), platform: 'browser', target: 'es2022' },
];

if (process.argv.includes('--watch')) {
  for (const options of bundles) await (await context({ ...options, logLevel: 'info' })).watch();
} else {
  await Promise.all(bundles.map((options) => build(options)));
}
