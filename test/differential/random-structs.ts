// Random structs, with all that bears on a layout.
import type { Random } from '../support/random';
import { TYPES, WIDTHS } from './random-expressions';

export interface Struct {
  readonly name: string;
  readonly definition: string;
  /** The paths to its integers, such as `m2[1]`, and to its pointers. */
  readonly integers: readonly string[];
  readonly pointers: readonly string[];
  /** The members that `offsetof` takes. */
  readonly addressable: readonly string[];
}

/** One of `earlier` may become a member. */
export function randomStruct(random: Random, name: string, earlier: readonly Struct[]): Struct {
  const [members, integers, pointers, addressable]: string[][] = [[], [], [], []];
  const [pack, attribute] = random.pick([
    ['', ''],
    ['', ''],
    ['', '__attribute__((packed))'],
    ['', `__attribute__((aligned(${random.pick([8, 16, 32])})))`],
    [random.pick(['1', '2', '4']), ''],
  ]);
  const add = (declaration: string, paths: string[], member: string, ...within: string[]): void => {
    members.push(declaration);
    addressable.push(member);
    paths.push(...within.map((rest) => member + rest));
  };
  const addBitFields = (member: string): void => {
    for (let run = 1 + random.below(4); run > 0; run--) {
      const type = random.pick(TYPES);
      members.push(`${type} ${member}_${run} : ${1 + random.below(WIDTHS[type])}`);
      integers.push(`${member}_${run}`);
      if (random.below(8) === 0) members.push(`${type} : ${random.pick([0, random.below(WIDTHS[type])])}`);
    }
  };
  for (let left = 4 + random.below(4); left > 0; left--) {
    const [member, type] = [`m${left}`, random.pick(TYPES)];
    const inner = earlier.length > 0 ? random.pick(earlier) : undefined;
    random.pick([
      () => add(`${type} ${member}`, integers, member, ''),
      () => add(`${type} ${member}`, integers, member, ''),
      () => add(`${type} ${member}[3]`, integers, member, '[0]', '[2]'),
      () => add(`alignas(${random.pick([8, 16])}) ${type} ${member}`, integers, member, ''),
      () => add(`const uint64_t *${member}`, pointers, member, ''),
      () => add(`${random.pick(['float', 'double', 'long double', 'void *'])} ${member}`, [], member),
      () =>
        inner && add(`${inner.name} ${member}`, integers, member, ...inner.integers.slice(0, 2).map((at) => `.${at}`)),
      () => addBitFields(member),
      () => addBitFields(member),
      () => addBitFields(member),
    ])();
  }
  const struct = `struct ${attribute} ${name} {\n${members.map((member) => `  ${member};\n`).join('')}};`;
  const definition = pack ? `#pragma pack(push, ${pack})\n${struct}\n#pragma pack(pop)` : struct;
  return { name, definition, integers, pointers, addressable };
}
