// Conditions are compiled into a kernel to find the groups that meet them. That must agree with the interpreter.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { Random, seeds } from '../support/random';
import { DebugClient } from './client';

const program = path.join(__dirname, 'programs', 'conditions.cpp');
const lines = readFileSync(program, 'utf8').split('\n');
const lineOf = (marker: string) => lines.findIndex((text) => text.includes(`// ${marker}`)) + 1;

/** Each side of each `||` holds in a few groups, and in none next to those of another. */
const CONDITIONS = {
  exchange: [
    '$global_id == {5, 9} || $global_linear_id == 200 || it.get_group(0) == 7 && it.get_group().get_group_id()[1] == 5',
    'it.get_group_linear_id() == 9 && it.get_sub_group().get_local_id() == 3 || at + 1 == sycl::id<2>{9, 9}',
    'n == AT(last, 3) || at[x] == 15 && n < 16 || n * primes[round] == 555 || steps[round] * n == 3000',
    'cell.kind == Kind::water || cells[n].alive || (&cell)->age[0] == -200 || cell.speed.z() == -9',
    'cell.speed * 2 == {100, 2, -100} || length(cell.speed) > 360 || dot(cell.speed, cell.speed) == 801',
    'byte == 3 || wide >> 32 == 100 || (short)(n * 1000) == -32536 || n - 250u < 1 || ~n == -71',
    'isinf(ratio) || fabs(ratio + 0.1) < 1e-9 || real(n) / 8 == 20.125f || (int)sqrt(n) * 17 == n + 1',
    'min(n, 500 - n) == 250 || abs(100 - n) == 2 || (n > 128 ? n % 70 : 1) == 0 || !(n != 7 && n != 60)',
    'sum == 3 * 17 + 5 || round == 2 && digits[1] == 9 && digits[0] == 20',
    'n * sizeof(cell.age) == 40 || n == 20 * sizeof digits / sizeof digits[0] || out.size() - n == 56',
    '&cell - cells == 45 || 1 + &cell == cells + 100 || cell.speed.zyx()[x] == -170 || {n, x, y}[round] == 222',
    'abs(cell.speed)[2] == 14 || clamp(at, 3, 12) * 2 == {14, 20} || pow(n, 2) == 40000 || n == 250 && !tile.empty()',
    'it.get_global_id(x) == 15 && n < 16 || steps.data()[round] * n == 12000 || out.get_offset()[1] * n == 400',
    '-n >> 2 == -50 || wide + -n == 49999999990 || (long long)cell.age[0] == -90 || (double)-n / 4 == -35.5',
    // These see what later work-items of the group wrote on their way to the line.
    'y + x == 0 && tile[1][1] == 5100 || x == 0 && out[at[0]][at[1] + 1] == 1470 || out[at] == 23000',
    'n == 99 && unset == 0 || n == 203',
  ],
  mix: ['value * factor + Bias == 3305 || cell->age[0] == -170 && (T)2.5 == 2 || this->factor == $global_linear_id'],
};

const OPERANDS = `n byte wide cell.age[0] cell.alive cell.kind cell.speed.z() at[1] steps[x] digits[y] $local_linear_id
  7 -3 5u 6000000000ull 0.3f 2.5`.split(/\s+/);

/** An expression that every work-item can evaluate, exactly. */
function randomNumber(random: Random, depth: number): string {
  if (depth === 0) return random.pick(OPERANDS);
  const [left, right] = [randomNumber(random, depth - 1), randomNumber(random, random.below(depth))];
  const type = random.pick(['signed char', 'unsigned short', 'int', 'unsigned', 'long long', 'uint64_t']);
  const whole = (number: string) => `(${type})fmod(${number}, 1e12)`;
  return `(${random.pick([
    `${left} ${random.pick(['+', '-', '*', '<', '>=', '==', '&&', '||'])} ${right}`,
    `${whole(left)} ${random.pick(['&', '|', '^', '+', '*'])} ${whole(right)}`,
    `${whole(left)} ${random.pick(['/ -7', '% 5u', '/ 11ll', '>> 3', '<< 9'])}`,
    `${random.pick(['- ', '!', '(bool)', '(float)', 'abs', 'floor'])}(${left})`,
    `${random.pick(['min', 'max', 'fmax'])}(${left}, ${right})`,
    `${right} ? ~${whole(left)} : (${type})n`,
  ])})`;
}

describe('a condition in a kernel', () => {
  const client = new DebugClient();
  before(() => client.launch({ program }));
  after(() => client.close());

  const setBreakpoints = (...breakpoints: object[]) =>
    client.request('setBreakpoints', {
      source: { path: program },
      breakpoints: [{ line: lineOf('next') }, ...breakpoints],
    });

  before(async () => {
    await setBreakpoints();
    await client.request('configurationDone');
    await client.nextStop();
  });

  /** What the console shows in one launch. */
  async function logged(breakpoint: object): Promise<string[]> {
    const before = client.output('console').length;
    await setBreakpoints(breakpoint);
    await client.request('continue');
    assert.equal((await client.nextStop()).body.threadId, 1, client.output('console').slice(before).slice(-200));
    return client.output('console').slice(before).trim().split('\n');
  }

  async function compare(line: number, condition: string): Promise<string[]> {
    const all = await logged({ line, logMessage: `{$global_id} {(bool)(${condition})}` });
    const expected = all.filter((text) => text.endsWith(' true'));
    assert.ok(expected.length >= condition.split('||').length, `only ${expected}`);
    const seen = await logged({ line, condition, logMessage: '{$global_id} true' });
    assert.deepEqual(
      seen.filter((text) => text.startsWith('{')),
      expected,
    );
    return seen.filter((text) => !text.startsWith('{') && !text.includes('counts as false'));
  }

  for (const [marker, conditions] of Object.entries(CONDITIONS)) {
    for (const condition of conditions) {
      it(condition, async () => assert.deepEqual(await compare(lineOf(marker), condition), []));
    }
  }

  for (const seed of seeds(4)) {
    it(`computes random arithmetic as the interpreter does, seed ${seed}`, async () => {
      const [random, line] = [new Random(seed), lineOf('exchange')];
      // One work-item in each row of groups.
      const cases = Array.from({ length: 6 }, (_, row) => ({
        n: 32 * (row + 1) + 2 + random.below(12),
        bits: `(uint64_t)fmod(${randomNumber(random, 3)} * 64.0, 1e15)`,
      }));
      const logMessage = `{n} ${cases.map(({ bits }) => `{${bits}}`).join(' ')}`;
      const rows = (await logged({ line, logMessage })).map((text) => text.split(' '));
      const tests = cases.map(
        ({ n, bits }, at) => `n == ${n} && ${bits} == ${rows.find(([id]) => id === String(n))![at + 1]}ull`,
      );
      for (const [at, condition] of tests.entries()) {
        assert.equal((await logged({ line, condition, logMessage: '{n}' }))[0], String(cases[at].n), condition);
      }
    });
  }

  it('is left to the interpreter where it cannot be compiled, and the console says so', async () => {
    assert.deepEqual(await compare(lineOf('exchange'), 'small == 99'), [
      'small == 99 is slow to test for many work-items. Put a test of ids before it, with &&.',
    ]);
  });

  it('stops where it first fails, however far on that is', async () => {
    const failures = {
      'n == 150 && digits[n] == 0': /outside digits/,
      '1000 / (n - 150) > 5000': /Division by zero/,
      'n == 150 && cells[2 * n].alive': /outside its allocation/,
      'n == 150 && typo': /no variable named typo/,
      'n == 150 && typo && n == 0': /no variable named typo/,
      'n == 150 && 1 << n == 3': /shift of int by 150/,
      'n == 150 && $global_id[n] == 99': /outside \$global_id/,
      '(int)(1 / (n - 150.0)) == 99': /Infinity has no value as int/,
    };
    for (const [condition, message] of Object.entries(failures)) {
      await setBreakpoints({ line: lineOf('exchange'), condition });
      await client.request('continue');
      assert.match((await client.nextStop()).body.text, message);
      assert.deepEqual((await client.request('sycl/status')).launch.focus.globalId, [9, 6]);
      await setBreakpoints();
      await client.request('continue');
      await client.nextStop();
    }
  });
});
