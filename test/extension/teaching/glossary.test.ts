import assert from 'node:assert/strict';
import { termFor } from '../../../extension/teaching/language/glossary';

/** The explanation of the word that follows `|`. */
function explain(line: string, usingNamespace = false): string | undefined {
  const [before, after] = line.split('|');
  return termFor(/^\w+/.exec(after)![0], before, usingNamespace)?.text;
}

describe('hovers', () => {
  it("explain SYCL's names and members", () => {
    assert.match(explain('  cl::sycl::|local_accessor<int> tile;')!, /not\*\* zeroed/);
    assert.match(explain('item.|get_local_id(0)')!, /position in its group/);
    assert.match(explain('  const |nd_range<1> grid;', true)!, /cut into work-groups/);
  });

  it("leave the user's names alone", () => {
    assert.equal(explain('sycl::queue |queue;'), undefined);
    assert.equal(explain('queue |queue;', true), undefined);
    assert.equal(explain('std::|queue<int> waiting;', true), undefined);
    assert.equal(explain('std::|memcpy(a, b, 4);'), undefined);
    assert.equal(explain('sycl::|constructor'), undefined);
  });
});
