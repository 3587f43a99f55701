import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { installedPath } from '../../../runtime/platform/node/installation';
import { startBuild } from '../../../runtime/session/start-run';
import { nodePlatform as platform } from '../../../runtime/platform/node/node-platform';
import { scratchFolder } from '../../support/scratch-folder';

/** What the editor inserts when each placeholder keeps its default. */
function expand(body: string[], atCursor = ''): string {
  return body
    .join('\n')
    .replace(/\$\{\d\|([^,]*)[^}]*\}|\$\{\d:([^}]*)\}/g, '$1$2')
    .replace('$0', atCursor)
    .replaceAll('\\\\', '\\');
}

describe('the snippets', () => {
  it('compile as they are inserted', async () => {
    const snippets: { prefix: string; body: string[] }[] = Object.values(
      JSON.parse(readFileSync(installedPath('snippets', 'sycl.json'), 'utf8')),
    );
    const [program, ...others] = snippets;
    const functions = others.map(
      ({ body }, index) => `void snippet${index}(sycl::queue &queue, sycl::handler &cgh, sycl::nd_item<1> item,
        sycl::buffer<int> &buffer, std::vector<int> &data, int *total,
        size_t count, size_t group_size, size_t rows, size_t columns) {{\n${expand(body)}\n}}`,
    );
    const folder = scratchFolder({ 'snippets.cpp': [expand(program.body), ...functions].join('\n') });
    const { exitCode, findings } = await startBuild(platform, { program: path.join(folder, 'snippets.cpp') }).report;
    assert.deepEqual([findings, exitCode], [[], 0]);
  });
});
