import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import * as oniguruma from 'vscode-oniguruma';
import { INITIAL, parseRawGrammar, Registry } from 'vscode-textmate';
import { installedPath } from '../../../runtime/platform/node/installation';

const { grammars } = JSON.parse(readFileSync(installedPath('package.json'), 'utf8')).contributes;

/** As much of C++ as the injection relies on. A test in VS Code has the real grammar. */
const CPP = {
  scopeName: 'source.cpp',
  patterns: [
    { name: 'comment.line.cpp', match: '//.*' },
    { name: 'comment.block.cpp', begin: '/\\*', end: '\\*/' },
    { name: 'string.quoted.cpp', begin: '"', end: '"' },
    { name: 'variable.cpp', match: '\\w+' },
  ],
};

const registry = new Registry({
  onigLib: oniguruma
    .loadWASM(readFileSync(require.resolve('vscode-oniguruma/release/onig.wasm')))
    .then(() => oniguruma),
  getInjections: (scope) => grammars.filter((entry) => entry.injectTo?.includes(scope)).map((entry) => entry.scopeName),
  async loadGrammar(scope) {
    const shipped = grammars.find((entry) => entry.scopeName === scope);
    return parseRawGrammar(shipped ? readFileSync(installedPath(shipped.path), 'utf8') : JSON.stringify(CPP), 'g.json');
  },
});

/** Each token whose innermost scope ends in `.SUFFIX`, as `text: scope`. */
async function tokens(scope: string, suffix: string, text: string): Promise<string[]> {
  const grammar = (await registry.loadGrammar(scope))!;
  let state = INITIAL;
  return text.split('\n').flatMap((line) => {
    const result = grammar.tokenizeLine(line, state);
    state = result.ruleStack;
    return result.tokens
      .filter(({ scopes }) => scopes.length > 1 && scopes.at(-1)!.endsWith(`.${suffix}`))
      .map(
        (token) =>
          `${line.slice(token.startIndex, token.endIndex)}: ${token.scopes.at(-1)!.slice(0, -suffix.length - 1)}`,
      );
  });
}

describe('the SYCL grammar', () => {
  const sycl = (text: string) => tokens('source.cpp', 'sycl', text);

  it('marks types, tags, launches, ids and barriers', async () => {
    const text = `cl::sycl::accessor in{b, cgh, sycl::read_only}; sycl::float4 *p = sycl::malloc_device<T>(n, q);
      cgh.parallel_for<K>(r, [=](auto it) [[sycl::reqd_sub_group_size(8)]] { it.get_local_linear_id();
      sycl::group_barrier(g); group_barrier(g); }); SYCL_EXTERNAL`;
    assert.deepEqual(await sycl(text), [
      'accessor: support.class',
      'read_only: support.constant',
      'float4: support.type.vector',
      'malloc_device: support.function',
      'parallel_for: keyword.control.kernel',
      'reqd_sub_group_size: storage.modifier.attribute',
      'get_local_linear_id: support.function.id',
      'group_barrier: keyword.control.barrier',
      'group_barrier: keyword.control.barrier',
      'SYCL_EXTERNAL: support.constant.macro',
    ]);
  });

  it('leaves other C++ alone', async () => {
    const text = `std::queue<int> queue; mysycl::buffer b; sycl::queued; tbb::parallel_for(r); my_group_barrier(g);
      "sycl::queue" /* sycl::queue */ // sycl::queue`;
    assert.deepEqual(await sycl(text), []);
  });
});

describe('the WGSL grammar', () => {
  const wgsl = (text: string) => tokens('source.wgsl', 'wgsl', text);

  it('marks declarations, types and control flow', async () => {
    const text = '@compute fn main() { var<storage, read_write> v: vec4f; if true { workgroupBarrier(); min(a1, b) } }';
    assert.deepEqual(
      (await wgsl(text)).filter((token) => !token.endsWith('keyword.operator')),
      [
        '@compute: storage.modifier.attribute',
        'fn: storage.type.function',
        'main: entity.name.function',
        'var: storage.type',
        'storage: storage.modifier',
        'read_write: storage.modifier',
        'vec4f: support.type',
        'if: keyword.control',
        'true: constant.language',
        'workgroupBarrier: keyword.control.barrier',
        'min: entity.name.function.call',
      ],
    );
  });

  it('takes each number whole', async () => {
    const numbers = ['0', '12u', '7i', '1.5f', '.5', '2.', '1e-3', '0xffu', '0x1.8p-3f'];
    const found = await wgsl(numbers.join(' '));
    assert.deepEqual(
      found.map((token) => token.replace(/: constant\.numeric\.\w+$/, '')),
      numbers,
    );
  });

  it('nests block comments', async () => {
    const found = await wgsl('/* /* */ let\n*/ return');
    assert.deepEqual(
      found.filter((token) => !token.endsWith('comment.block')),
      ['return: keyword.control'],
    );
  });
});

describe('the lesson grammar', () => {
  it('tells fields from text', async () => {
    assert.deepEqual(await tokens('text.sycl-lesson', 'sycl-lesson', '## Stop\nview: grid\n\nNote: `tile`'), [
      '## Stop: markup.heading',
      'view: keyword.other.key',
      ' grid: string.unquoted',
      '`tile`: markup.inline.raw',
    ]);
  });
});
