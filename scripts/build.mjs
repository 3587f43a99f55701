// Installs what is missing, and bundles every entry point into dist/. With --watch, it rebuilds on each change.
// With --precompile, it also compiles our headers and libraries, which a user's first run would have to do.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { installDependencies, node, root } from './npm.mjs';

installDependencies();
const { build, context } = await import('esbuild');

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

/** Gathers the licence of each npm package that went into a bundle. */
function writeLicences(results) {
  const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  const sections = [...folders].sort().map((folder) => {
    const licence = readdirSync(path.join(root, folder)).find((name) => /^licen[cs]e/i.test(name));
    if (!licence) throw new Error(`${folder} is bundled, but has no licence file.`);
    return `==== ${folder.split('node_modules/').at(-1)} ====\n\n${readFileSync(path.join(root, folder, licence), 'utf8')}`;
  });
  writeFileSync(path.join(root, 'dist', 'bundled-licenses.txt'), sections.join('\n\n'));
}

/**
 * Each `import * as vscode` would copy the whole API, which is a third of the time that the extension takes to load.
 * So would each import of `node:path`. This makes them all share one copy.
 */
const sharedImports = {
  name: 'shared-imports',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^(vscode|node:path)$/, namespace: 'file' }, ({ path }) => ({ path, namespace: 'shared' }));
    onLoad({ filter: /^vscode$/, namespace: 'shared' }, () => ({ contents: "export * from 'vscode';" }));
    onLoad({ filter: /^node:path$/, namespace: 'shared' }, () => ({
      contents: "export { default } from 'node:path';",
    }));
  },
};

const common = { absWorkingDir: root, bundle: true, outdir: 'dist', sourcemap: true, logLevel: 'warning' };
const bundles = [
  {
    ...common,
    entryPoints: entriesEndingIn('.entry.ts'),
    platform: 'node',
    target: 'node20',
    mainFields: ['module', 'main'],
    external: ['vscode', 'webgpu'],
    plugins: [sharedImports],
  },
  { ...common, entryPoints: entriesEndingIn('.webview.ts'), platform: 'browser', target: 'es2022' },
];

if (process.argv.includes('--watch')) {
  for (const options of bundles) await (await context({ ...options, logLevel: 'info' })).watch();
} else {
  writeLicences(await Promise.all(bundles.map((options) => build({ ...options, metafile: true }))));
  if (process.argv.includes('--precompile')) node(['dist/prebuild.js']);
}
