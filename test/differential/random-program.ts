// A program for `harness.hpp`. Each kernel is launched once in each round, with other captures and memory.
import { Random } from '../support/random';
import { Expressions, TYPES } from './random-expressions';
import { randomStruct, type Struct } from './random-structs';

const [EXPRESSION_KERNELS, EXPRESSIONS, LOOPS, STRUCTS] = [4, 14, 3, 4];
const [SMALL, MEDIUM, LARGE] = [
  [0n, 3n, 100n],
  [1n << 15n, 1n << 16n],
  [0n, 1n << 31n, -1n << 31n, 1n << 32n, 1n << 63n],
];
/** What each round's values lie around. A kernel that was narrowed for small ones must not be used for the rest. */
const ROUNDS = [SMALL, MEDIUM, [1n << 31n], [1n << 32n], LARGE, LARGE];
/** Most captures have 64 bits, since those are what can be narrowed. */
const CAPTURES = ['size_t', 'long', 'size_t', 'ptrdiff_t', 'int', 'unsigned'];

function inputsOf(random: Random, centres: readonly bigint[]): string {
  const value = (): bigint => random.pick(centres) + BigInt(random.below(7) - (centres === SMALL ? 0 : 3));
  return `{${Array.from({ length: 16 }, () => `0x${BigInt.asUintN(64, value()).toString(16)}`).join(', ')}}`;
}

function launch(name: string, object: string, statements: readonly ((result: string) => string)[]): string {
  const body = statements.map((statement, index) => `      ${statement(`out[${index}]`)}\n`).join('');
  const kernel = `[=](size_t id, uint64_t *out, ${object} &object) {\n${body}    }`;
  return `    run<${object}>("${name}", round, ${statements.length}, ${kernel});`;
}

const assigning = (value: string) => (result: string) => `${result} = ${value};`;

function structKernel({ name, integers, pointers, addressable }: Struct, expressions: Expressions): string {
  const captured = name.toLowerCase();
  const layout = [
    `sizeof(${name})`,
    `alignof(${name})`,
    ...addressable.map((member) => `offsetof(${name}, ${member})`),
  ];
  return [
    `    ${name} ${captured} = {};`,
    ...integers.map((path, index) => `    ${captured}.${path} = memory[${index % 16}] * 0x10001;`),
    ...pointers.map((path) => `    ${captured}.${path} = memory + 2;`),
    launch(name, name, [
      ...layout.map(assigning),
      ...integers.map((path) => assigning(`(object.${path} = ${expressions.value(1)})`)),
      ...integers.map((path) => assigning(`(uint64_t)object.${path} * 3 + ${captured}.${path}`)),
      ...pointers.map((path) => assigning(`${captured}.${path}[id]`)),
    ]),
  ].join('\n');
}

export function randomProgram(seed: number): string {
  const random = new Random(seed);
  const captures = [...CAPTURES, random.pick(TYPES), random.pick(TYPES)];
  const operands = ['id', ...captures.map((_, index) => `c${index}`), 'id', 'memory[id]', '(c0 + id)', '(c2 - id)'];
  const expressions = new Expressions(random, operands);
  const structs: Struct[] = [];
  while (structs.length < STRUCTS) structs.push(randomStruct(random, `S${structs.length}`, structs.slice(0, 1)));
  const kernels = Array.from({ length: EXPRESSION_KERNELS }, (_, index) =>
    launch(`expressions ${index}`, 'char', [
      ...Array.from({ length: EXPRESSIONS }, () => assigning(expressions.value(1 + random.below(4)))),
      ...Array.from({ length: LOOPS }, () => (result: string) => expressions.loop(result)),
    ]),
  );
  return `#include "harness.hpp"

${structs.map(({ definition }) => definition).join('\n')}

const uint64_t inputs[][16] = {
  ${ROUNDS.map((centres) => inputsOf(random, centres)).join(',\n  ')}};

int main() {
  uint64_t *memory = allocate<uint64_t>(16);
  for (int round = 0; round < ${ROUNDS.length}; round++) {
    std::memcpy(memory, inputs[round], sizeof inputs[round]);
${captures.map((type, index) => `    ${type} c${index} = memory[${15 - index}];`).join('\n')}
${[...kernels, ...structs.map((struct) => structKernel(struct, expressions))].join('\n')}
  }
  release(memory);
}
`;
}
