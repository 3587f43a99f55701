import assert from 'node:assert/strict';
import { compileExpression, compileNumber } from '../../runtime/debug/expressions/compile';
import { expandMacros, macroOf } from '../../runtime/debug/expressions/syntax/macros';
import { Refusal } from '../../runtime/debug/refusal';
import { Scope } from '../../runtime/debug/expressions/names/scope';
import { FLOAT, INT, pointerTo } from '../../runtime/debug/values/builtin-types';
import { numberValue } from '../../runtime/debug/values/value';
import { floatText, halfFromBits, halfToBits } from '../../runtime/debug/values/floats';
import { valueText } from '../../runtime/debug/values/value-text';
import { NULL_GUARD } from '../../runtime/compiler/abi/host-layout';
import { LinearMemory } from '../../runtime/base/linear-memory';
import { Random } from '../support/random';
import { runProgram } from '../support/run-program';
import { scratchFolder } from '../support/scratch-folder';

/** `int n = 6, a[3] = {10, 20, 30}, *p = a + 1;` */
function newScope(): Scope {
  const linear = new LinearMemory(new WebAssembly.Memory({ initial: 2 }));
  new Int32Array(linear.bytes.buffer, NULL_GUARD).set([6, 10, 20, 30, NULL_GUARD + 8]);
  const memory = {
    linear,
    allocationAt: () => undefined,
    isUninitialized: () => false,
    buffer: () => undefined,
    command: () => undefined,
    write: (address: number, bytes: Uint8Array) => linear.bytes.set(bytes, address),
  };
  const array = { kind: 'array', name: 'int[3]', size: 12, element: INT, count: 3 } as const;
  const variables = [
    ['n', INT, NULL_GUARD],
    ['a', array, NULL_GUARD + 4],
    ['p', pointerTo(INT), NULL_GUARD + 16],
  ] as const;
  return new Scope(memory, [
    () => variables.map(([name, type, address]) => ({ name, value: { kind: 'stored', type, address } })),
  ]);
}

function evaluate(source: string): string {
  const scope = newScope();
  try {
    const value = compileExpression(source, true)(scope);
    return `${value.type.name} ${valueText(scope.memory, value)}`;
  } catch (error) {
    if (error instanceof Refusal) return error.message;
    throw error;
  }
}

describe('debugger expressions', () => {
  const cases = {
    '1 + 2 * 3 - 4 / 2': 'int 5',
    '1 << 2 + 1 | 1': 'int 9',
    '-7 / 2 + -7 % 2': 'int -4',
    '-1 < 1u': 'bool false',
    '-1 < 1ull': 'bool false',
    '-1ll < 1u': 'bool true',
    '2147483648': 'long 2147483648',
    '1ul << 40': 'unsigned long 1099511627776',
    '1ll': 'long long 1',
    '0x80000000': 'unsigned int 2147483648',
    "0b101 + 017 + 1'000": 'int 1020',
    "'a' + '\\n'": 'int 107',
    '0.1f + 0.2f': 'float 0.3',
    '0.1f == 0.1': 'bool false',
    '1 / 0.0': 'double inf',
    '(unsigned char)300': 'unsigned char 44',
    'static_cast<std::size_t>(-1)': 'size_t 18446744073709551615',
    'int(-2.9)': 'int -2',
    '(n) - 1': 'int 5',
    '(n) * 2': 'int 12',
    'n > 5 ? a[0] : 1 / 0': 'int 10',
    '0 && 1 / 0': 'bool false',
    '(0 && (n = 1)) + n': 'int 6',
    'p[-1] + *(p + 1) + (p - a)': 'ptrdiff_t 41',
    'sycl::max(n, 6.5f) + std::abs(-2)': 'float 8.5',
    'sycl::id<2>{n, 1} == {6, 1}': 'bool true',
    'a = {a[2], a[1], a[0]}': 'int[3] {30, 20, 10}',
    '"a\\n" == "a\\12" and not 0': 'bool true',
    'clamp({n, -1, 2}, 0, 4) * 2': 'list {8, 0, 4}',
    '++*p': 'int 21',
    'n <<= 2': 'int 24',
    '': 'Expected a value at the end of the expression.',
    'a[1': "Expected ']' at the end of the expression.",
    'n n': "Expected an operator at column 3, but found 'n'.",
    'n # 2': "Unexpected '#' at column 3.",
    '*p@2': 'int[2] {20, 30}',
    'p - 1, n / 2': 'int[3] {10, 20, 30}',
    '09': '09 is not a number.',
    'n % 0': 'Division by zero.',
    'n % 2.0': "'%' does not apply to int and double.",
    '1 << 32': 'A shift of int by 32 is undefined.',
    'a[0.5]': 'The index 0.5 is not an integer.',
    '*n': 'n is not a pointer.',
    '&3': '3 has no address.',
    '*(int *)99999999': "The address 0x05f5e0ff is outside the program's memory.",
    '(Missing *)p': 'The program uses no type named Missing here.',
    constructor: 'There is no variable named constructor here.',
  };
  for (const [source, expected] of Object.entries(cases)) {
    it(source || 'nothing', () => assert.equal(evaluate(source), expected));
  }

  it('resolves a condition again where a name has another type', () => {
    const half = compileNumber('n / 2', 'number');
    const { memory } = newScope();
    const withFloat = new Scope(memory, [() => [{ name: 'n', value: numberValue(FLOAT, 5) }]]);
    assert.deepEqual([newScope(), withFloat, withFloat, newScope()].map(half), [3n, 2.5, 2.5, 3n]);
  });

  it('expands macros as the preprocessor does', () => {
    const definitions = {
      ...{ N: '4', LESS: '-1', SELF: 'SELF + N', PING: 'PONG', PONG: 'PING', ALIAS: 'TWICE', N2: '42' },
      ...{ 'TWICE(x)': '(2*x)', 'JOIN(a,b)': 'a ## b', 'LAST(a,...)': 'max(__VA_ARGS__)', 'NONE()': '0' },
      ...{ B0: 'N N N N N N N N', B1: 'B0 B0 B0 B0 B0 B0 B0 B0', B2: 'B1 B1 B1 B1 B1 B1 B1 B1 B1 B1 B1 B1 B1 B1 B1' },
    };
    const macros = new Map(Object.entries(definitions).map(([heading, body]) => macroOf(heading, body)));
    const expansions = {
      'N*NN+1N+"N"': '4*NN+1N+"N"',
      '-LESS': '- -1',
      'SELF, PING': 'SELF + 4, PING',
      'TWICE(TWICE(N)) TWICE': '(2* (2* 4)) TWICE',
      'ALIAS (f(1,2))': '(2* f(1,2))',
      'JOIN(N, 2)+NONE()': '42+ 0',
      'LAST(1,2,3)': 'max( 2,3)',
    };
    for (const [source, expected] of Object.entries(expansions)) assert.equal(expandMacros(source, macros), expected);
    assert.throws(() => expandMacros('B2', macros), /too long/);
  });

  it('gives a value or a refusal for any string of tokens', () => {
    const tokens =
      `n a p $global_id $x 0 1 -1 2.5f 1e400 0xffffffffffffffff 'c' ' " \\ é + - * / % << >> < > == = += ++ && || ! ~ & ? : , . ->
      ( ( ) ) [ ] { } int unsigned void half sizeof static_cast sycl::id id<2> min sqrt size x nullptr :: "s" @ dot length float2 NAN`.split(
        /\s+/,
      );
    const random = new Random(1);
    let values = 0;
    for (let round = 0; round < 20_000; round++) {
      const source = Array.from({ length: 1 + random.below(7) }, () => random.pick(tokens)).join(' ');
      assert.doesNotThrow(() => (values += Number(!evaluate(source).endsWith('.'))), source);
    }
    assert.ok(values > 500, `only ${values} had a value`);
    assert.equal(evaluate('('.repeat(100_000)), 'The expression is too long.');
  });

  it('agrees with Clang on random arithmetic', async () => {
    const random = new Random(2);
    const literals = ['0', '1', '7', '-3', '200', '70000', '5u', '4000000000u', '-9ll', '6000000000ull', "'z'", 'true'];
    const types = [
      'unsigned char',
      'signed char',
      'short',
      'unsigned short',
      'int',
      'unsigned',
      'long long',
      'size_t',
      'bool',
    ];
    // Sums and products are unsigned on one side, since signed overflow would be undefined.
    const integer = (depth: number): string => {
      if (depth === 0) return random.pick(literals);
      const [left, right] = [integer(depth - 1), integer(random.below(depth))];
      return random.pick([
        `(${left}) ${random.pick(['&', '|', '^', '<', '>=', '==', '&&', '||'])} (${right})`,
        `(${random.pick(['unsigned long long', 'uint64_t'])})(${left}) ${random.pick(['+', '-', '*'])} (${right})`,
        `(unsigned)(${left}) ${random.pick(['+', '-'])} (short)(${right})`,
        `(${left}) ${random.pick(['/', '%'])} ${random.pick(['3', '-7', '5u', '11ll'])}`,
        `(${left}) >> ${random.below(31)}`,
        `${random.pick(['~', '!', `(${random.pick(types)})`])}(${left})`,
        `(int)((short)(${left}) ${random.pick(['*', '/', '-'])} ${random.pick(['0.3f', '7.7', '1e2f'])})`,
      ]);
    };
    const sources = Array.from({ length: 300 }, () => `+(${integer(3)})`);
    const text = `#include <cstdint>\n#include <iostream>\nint main() {\n${sources.map((each) => `std::cout << ${each} << '\\n';\n`).join('')}}`;
    const { stdout } = await runProgram(`${scratchFolder({ 'sums.cpp': text })}/sums.cpp`);
    const expected = stdout.split('\n');
    sources.forEach((source, index) => assert.equal(evaluate(source).split(' ').at(-1), expected[index], source));
  });

  it('converts every half both ways, and prints the digits that tell it from its neighbours', () => {
    for (let bits = 0; bits <= 0x7c00; bits++) {
      assert.equal(halfToBits(halfFromBits(bits)), bits);
      if (bits < 0x7c00) assert.equal(halfToBits(Number(floatText(halfFromBits(bits), 'half'))), bits);
    }
    assert.deepEqual(
      [2049, 2051, 65519, 65520].map((value) => halfFromBits(halfToBits(value))),
      [2048, 2052, 65504, Infinity],
    );
  });
});
