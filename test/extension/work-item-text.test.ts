import assert from 'node:assert/strict';
import { parseWorkItem } from '../../extension/work-item-text';
import { statusOf } from './made-up-program';

describe('choosing a work-item by typing', () => {
  const { launch } = statusOf({ globalRange: [32, 16], localRange: [8, 4], focus: [0, 0] });

  it('takes a global id in any usual spelling, or group and local ids', () => {
    for (const text of ['3 5', '3,5', '(3, 5)', '[3][5]'])
      assert.deepEqual(parseWorkItem(text, launch), { globalId: [3, 5] });
    assert.deepEqual(parseWorkItem('group 1, 2 local 7, 3', launch), { groupId: [1, 2], localId: [7, 3] });
    assert.deepEqual(parseWorkItem('Local 0 1', launch), { localId: [0, 1] });
  });

  it('says what is wrong', () => {
    for (const text of ['', '3', '1 -2', 'x y', '1.5 2']) {
      assert.throws(() => parseWorkItem(text, launch), /a global id is 2 whole numbers/);
    }
    assert.throws(() => parseWorkItem('0 16', launch), /dimension 1, a global id goes from 0 to 15/);
    assert.throws(() => parseWorkItem('group 4 0', launch), /a group id goes from 0 to 3/);
    assert.throws(() => parseWorkItem('9 0', { ...launch, globalOffset: [10, 0] }), /from 10 to 41/);
  });
});
