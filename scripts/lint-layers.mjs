// ESLint rules that keep the source in layers. Imports of types count like any other.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';

const IMPORT = /\b(?:from|import)\s*\(?\s*'(\.[^']*)'/g;

function resolve(file, specifier) {
  const target = path.resolve(path.dirname(file), specifier);
  return [`${target}.ts`, path.join(target, 'index.ts')].find((candidate) => existsSync(candidate));
}

const imports = new Map();

function importsOf(file) {
  const { mtimeMs } = statSync(file);
  if (imports.get(file)?.mtimeMs !== mtimeMs) {
    const specifiers = [...readFileSync(file, 'utf8').matchAll(IMPORT)].map((match) => match[1]);
    imports.set(file, { mtimeMs, targets: specifiers.flatMap((specifier) => resolve(file, specifier) ?? []) });
  }
  return imports.get(file).targets;
}

function filesIn(place) {
  if (place.endsWith('.ts')) return existsSync(place) ? [place] : [];
  const names = readdirSync(place, { recursive: true }).filter((name) => name.endsWith('.ts'));
  return names.map((name) => path.join(place, name));
}

/** The innermost folder that holds both files, and which of its entries each one is or lies in. */
function siblingsOf(file, target) {
  const [from, to] = [file, target].map((each) => each.split(path.sep));
  const depth = from.findIndex((name, index) => name !== to[index]);
  return { folder: from.slice(0, depth).join(path.sep), from: from[depth], to: to[depth] };
}

/** What each entry of a folder imports of the others. A run of the linter asks thousands of times. */
const neighbours = new Map();

function neighboursOf(folder, name) {
  const place = path.join(folder, name);
  if (!neighbours.has(place)) {
    if (neighbours.size === 0) setImmediate(() => neighbours.clear());
    const inside = filesIn(place)
      .flatMap(importsOf)
      .filter((target) => target.startsWith(folder + path.sep));
    neighbours.set(place, new Set(inside.map((target) => path.relative(folder, target).split(path.sep)[0])));
  }
  return neighbours.get(place);
}

/** The shortest chain of imports from one entry of a folder to another. */
function chainBetween(folder, start, end) {
  const chains = new Map([[start, [start]]]);
  for (const [name, chain] of chains) {
    if (name === end) return chain;
    for (const next of neighboursOf(folder, name)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return undefined;
}

/** A rule about each relative import. `problemOf` returns what is wrong with one, if anything. */
function importRule(problemOf) {
  const create = (context) => {
    const check = ({ source }) => {
      const target = source?.value?.startsWith('.') && resolve(context.filename, source.value);
      const message = target && target !== context.filename && problemOf(siblingsOf(context.filename, target), context);
      if (message) context.report({ node: source, message });
    };
    const kinds = [
      'ImportDeclaration',
      'ImportExpression',
      'ExportNamedDeclaration',
      'ExportAllDeclaration',
      'TSImportType',
    ];
    return Object.fromEntries(kinds.map((kind) => [kind, check]));
  };
  return { meta: { schema: false }, create };
}

export default {
  rules: {
    /** Its option lists, for some folders, their entries in order. An entry may import only those before it. */
    order: importRule(({ folder, from, to }, { cwd, options }) => {
      const order = options[0][path.relative(cwd, folder).replaceAll(path.sep, '/') || '.'];
      const unlisted = order && [from, to].find((name) => !order.includes(name) && !name.endsWith('.ts'));
      if (unlisted) return `${unlisted}/ has no place among the layers in eslint.config.mjs.`;
      return (
        order?.includes(from) &&
        order.indexOf(from) < order.indexOf(to) &&
        `${from} may not import ${to}, a later layer.`
      );
    }),
    /** A circle of files is also one among the entries of the folder that holds them all. */
    'no-circle': importRule(({ folder, from, to }) => {
      const chain = chainBetween(folder, to, from);
      return chain && `This import closes a circle: ${[from, ...chain].join(' → ')}.`;
    }),
  },
};
