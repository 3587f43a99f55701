import assert from 'node:assert/strict';
import { BITS_OF, evaluatorOf, wrap } from '../../runtime/compiler/kernel/operators';
import { exactOrEverything, readAs, resultOf, where } from '../../runtime/compiler/kernel/passes/intervals';
import { Random, seeds } from '../support/random';

const OPERATORS = 'add sub mul shl lshr ashr udiv urem sdiv srem and or xor ctlz ctpop'.split(' ');
const TESTS = 'eq ne ult ule ugt uge slt sle sgt sge'.split(' ');
const EDGES = [0, 1, 31, 64, 2 ** 7, 2 ** 8, 2 ** 16, 2 ** 31, 2 ** 32, 2 ** 51, 2 ** 63];

/** An interval as the analysis could hold it, and a value in it. */
function draw(random, type) {
  const edge = () => BigInt(random.pick(EDGES) * random.pick([1, 1, -1])) + BigInt(random.below(5) - 2);
  const [low, value, high] = [edge(), edge(), edge()].sort((a, b) => Number(a - b));
  const ends = random.pick([
    [low, high],
    [low, value],
    [value, high],
    [value, value],
  ]);
  return [exactOrEverything(ends.map(Number), BITS_OF[type]), wrap(value, type)];
}

function holds([low, high], value, type) {
  const distance = BigInt.asUintN(BITS_OF[type], BigInt(value) - BigInt(low));
  return distance <= BigInt(high) - BigInt(low);
}

describe('intervals', () => {
  for (const seed of seeds(2)) {
    it(`hold what the operators compute, for seed ${seed}`, () => {
      const random = new Random(seed);
      let informative = 0;
      for (let round = 0; round < 50_000; round++) {
        const type = random.pick(['i8', 'i32', 'i64'] as const);
        const bits = BITS_OF[type];
        const [[left, a], [right, b]] = [draw(random, type), draw(random, type)];
        const check = (what, interval, value) =>
          holds(interval, value, type) || assert.fail(`${what} ${type} ${a} in ${left}, ${b} in ${right}: ${interval}`);

        const operator = random.pick(bits < 32 ? OPERATORS.slice(0, -2) : OPERATORS);
        const result = exactOrEverything(resultOf(operator, left, right, bits), bits);
        check(operator, result, evaluatorOf(operator, type, type)(a, b));
        informative += Number(result[1] - result[0] < 2 ** (bits - 1));
        const test = random.pick(TESTS);
        if (evaluatorOf(`icmp.${test}`, type, 'i1')(a, b)) check(test, where(left, test, right, bits), a);
        for (const signed of [true, false]) check('reading', readAs(left, bits, signed), a);
      }
      assert.ok(informative > 10_000, `only ${informative} results said anything`);
    });
  }
});
