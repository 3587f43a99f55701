import assert from 'node:assert/strict';
import { inlineOperands } from '../../extension/debugging/inline-operands';
import { elementAt, entryOffset, usesSycl } from '../../extension/source-text';
import { characterAt } from '../../runtime/base/source-location';

describe('what the editor reads from source text', () => {
  it('knows SYCL by an include or by its namespace, but not from a comment', () => {
    for (const text of [
      '#include <sycl/sycl.hpp>',
      ' # include "CL/sycl.hpp"',
      'sycl::queue q;',
      'using namespace sycl;',
    ]) {
      assert.ok(usesSycl(text), text);
    }
    for (const text of ['#include <vector>', '// sycl::queue', 'puts("sycl::queue");'])
      assert.ok(!usesSycl(text), text);
  });

  it('finds main past comments and strings', () => {
    const before = `// int main()\r\n/* int main() */ char quote = '"'; auto s = R"x(int main() ")x"; int n = 1'000;\n`;
    assert.equal(entryOffset(`${before}int\nmain (void) {}`), before.length);
    assert.equal(entryOffset(`${before}TEST_CASE("a") {}`), before.length);
    assert.equal(entryOffset(`${before}int domain() {}`), undefined);
  });

  it("turns Clang's byte column into a character", () => {
    assert.equal(characterAt('"é😀" x', 10), 6);
  });

  it('finds the innermost element under the cursor', () => {
    const line = 'sum += tile[y][index[k]] * args.weights[2];';
    assert.equal(elementAt(line, line.indexOf('tile')), 'tile[y][index[k]]');
    assert.equal(elementAt(line, line.indexOf('k]]')), 'index[k]');
    assert.equal(elementAt(line, line.indexOf('weights')), 'args.weights[2]');
    assert.equal(elementAt(line, 0), undefined);
  });

  it('shows a variable where it got its value, and the elements of the stopped line', () => {
    const text = [
      'size_t x = item.get_local_id(0); // sum = 1',
      'float sum{};',
      'if (x == 2) y = 2 * sum;',
      'tile[0] = sum + tile[x] * tile[x++] * tile[next()] * scale + other[x];',
    ].join('\n');
    assert.deepEqual(inlineOperands(text, new Set(['x', 'sum', 'scale']), new Set(['tile'])), [
      { line: 0, expression: 'x' },
      { line: 1, expression: 'sum' },
      { line: 3, expression: 'tile[x]' },
      { line: 3, expression: 'scale' },
    ]);
  });
});
