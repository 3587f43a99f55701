// Removes each barrier, wait and dependency of each sample in turn. To need only one build, the samples go into one
// program, whose argument says which removal each of them makes.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { Finding } from '../../../runtime/findings/finding';
import { installedPath } from '../../../runtime/platform/node/installation';
import { programsIn } from '../../support/marked-programs';
import { runProgram } from '../../support/run-program';
import { scratchFolder } from '../../support/scratch-folder';

const SAMPLES = installedPath('samples');

/** What no memory access depends on, by sample and by its place among that sample's removals. */
const NOT_NEEDED: Record<string, number[]> = {
  'exercises/02-hello-stream/solution.cpp': [0],
  'lessons/3-barrier.cpp': [0],
};

const PRELUDE = `
#include <sycl/sycl.hpp>
int removed = -1;
struct Wait { int id; };
template <class Waitable> void operator%(Waitable &&waitable, Wait wait) { if (wait.id != removed) waitable.wait(); }
sycl::event edge(int id, sycl::event event) { return id == removed ? sycl::event{} : event; }
sycl::property_list in_order(int id) {
  return id == removed ? sycl::property_list{} : sycl::property_list{sycl::property::queue::in_order{}};
}
`;

interface Removal {
  title: string;
  code: string;
}

/** Numbers a sample's removals from 0, and makes it a function of a namespace. Its lines stay as they are. */
function rewrite(name: string, source: string): { text: string; removals: Removal[] } {
  const removals: Removal[] = [];
  const events = [...source.matchAll(/sycl::event (\w+) =/g)].map((match) => match[1]).join('|') || '$^';
  const rules: [RegExp, string, (id: number, text: string) => string][] = [
    [/sycl::group_barrier\(.*\);/g, 'data-race', (id, text) => `if (removed != ${id}) ${text}`],
    [/\.wait\(\)/g, 'missing-(wait|dependency)', (id) => ` % Wait{${id}}`],
    [/sycl::property::queue::in_order(\{\}|\(\))/g, 'missing-dependency', (id) => `in_order(${id})`],
    [new RegExp(`\\b(${events})(?=[,)}])`, 'g'), 'missing-dependency', (id, text) => `edge(${id}, ${text})`],
  ];
  const lines = source.split('\n').map((line, index) => {
    let text = line.replace(/\/\/.*|^#include.*/, '').replace(/\[=\](?=\(sycl::nd_item)/, '[=, removed = ::removed]');
    for (const [pattern, code, replace] of rules) {
      const title = (match: string) => `${name}:${index + 1} without ${match}`;
      text = text.replace(pattern, (match) => replace(removals.push({ title: title(match), code }) - 1, match));
    }
    return text;
  });
  const body = lines.join('\n').replace(/int main\(.*\)/, 'int run(int argc, char *argv[])');
  // Only the real `main` may end without `return`.
  return { text: body.replace(/\}\s*$/, 'return 0; }'), removals };
}

describe('a sample without one of its barriers, waits or dependencies', () => {
  const samples = programsIn(SAMPLES)
    .map((name) => name.replaceAll(path.sep, '/'))
    .filter((name) => /^[^/]*$|^lessons\/|\/solution\.cpp$/.test(name))
    // This one needs image files, and its only wait is for the clock.
    .filter((name) => !name.includes('image-convolution'))
    .map((name) => ({ name, source: readFileSync(path.join(SAMPLES, name), 'utf8') }))
    .map(({ name, source }) => ({ name, includes: source.match(/^#include <.*/gm) ?? [], ...rewrite(name, source) }))
    .filter(({ removals }) => removals.length > 0);
  const main = [
    PRELUDE,
    ...new Set(samples.flatMap(({ includes }) => includes)),
    ...samples.map((_, index) => `namespace sample${index} {\n#include "${index}.hpp"\n}`),
    'int main(int, char **argv) {',
    'removed = std::atoi(argv[1]);',
    ...samples.map((_, index) => `sample${index}::run(1, argv);`),
    '}',
  ].join('\n');

  /** The findings with nothing removed, then with each sample's first removal, and so on. */
  const rounds: (readonly Finding[])[] = [];
  before(async () => {
    const headers = Object.fromEntries(samples.map(({ text }, index) => [`${index}.hpp`, text]));
    const program = path.join(scratchFolder({ 'samples.cpp': main, ...headers }), 'samples.cpp');
    for (let id = -1; samples.some(({ removals }) => id < removals.length); id++) {
      rounds.push((await runProgram(program, { args: [`${id}`] })).report.findings);
    }
  });

  it('starts from samples whose only finding is the race that a lesson shows', () => {
    assert.deepEqual(
      rounds[0].map(({ code }) => code),
      ['data-race'],
      JSON.stringify(rounds[0]),
    );
  });

  samples.forEach(({ name, removals }, index) =>
    removals.forEach(({ title, code }, id) =>
      it(title, () => {
        const isNew = ({ file, line }: Finding) => file !== rounds[0][0].file || line !== rounds[0][0].line;
        const own = rounds[id + 1].filter(
          (finding) => path.basename(finding.file) === `${index}.hpp` && isNew(finding),
        );
        const expected = NOT_NEEDED[name]?.includes(id) ? /^$/ : new RegExp(`^${code}`);
        assert.match(own.map((finding) => finding.code).join(' '), expected);
      }),
    ),
  );
});
