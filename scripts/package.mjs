// `npm run package` makes the VSIX for this platform; `npm run package -- all` or `-- TARGET…` for others.
import { statSync } from 'node:fs';
import path from 'node:path';
import { installAndBuild, root } from './npm.mjs';
import { packVsix, TARGETS, THIS_TARGET } from './vsix.mjs';

const known = [...TARGETS, 'universal'];
const asked = process.argv.slice(2).flatMap((target) => (target === 'all' ? known : [target]));
const unknown = asked.find((target) => !known.includes(target));
if (unknown) {
  console.error(`"${unknown}" is no target. Choose from: all, ${known.join(', ')}.`);
  process.exit(2);
}

installAndBuild();
for (const target of asked.length > 0 ? asked : [THIS_TARGET]) {
  const vsix = packVsix(target, root);
  console.log(`${path.basename(vsix)}: ${(statSync(vsix).size / 1e6).toFixed(1)} MB`);
}
