import assert from 'node:assert/strict';
import { CellLayout } from '../../extension/pictures/page/cell-layout';

describe('the layout of cells', () => {
  it('gives each index of a range one place', () => {
    for (const shape of [[1], [17], [1000], [3, 5], [1, 40], [5, 3, 2], [7, 1, 1], [1, 2, 3]]) {
      const layout = new CellLayout(shape);
      const found: number[] = [];
      for (let row = -1; row <= layout.rows; row++) {
        for (let column = -1; column <= layout.columns; column++) {
          const index = layout.indexAt(row, column);
          if (index < 0) continue;
          assert.deepEqual(layout.cellOf(index), { row, column });
          found.push(index);
        }
      }
      assert.deepEqual(
        found.sort((a, b) => a - b),
        [...Array(layout.count).keys()],
        String(shape),
      );
    }
  });

  it('wraps a 1-D range so that each work-group is a rectangle', () => {
    for (const group of [1, 3, 16, 37, 100, 256, 1024]) {
      const { columns, blockRows, blockColumns } = new CellLayout([group * 12], { block: [group] });
      assert.equal(blockRows * blockColumns, group);
      assert.equal(columns % blockColumns, 0);
    }
  });

  it('lets the arrow keys cross from one slice to the next, but not leave the range', () => {
    const layout = new CellLayout([4, 2, 2]);
    assert.equal(layout.neighbour(1, 0, 1), 4);
    assert.equal(layout.neighbour(2, 1, 0), 8);
    assert.equal(layout.neighbour(0, -1, 0), 0);
    assert.equal(layout.neighbour(0, 0, -1), 0);
  });
});
