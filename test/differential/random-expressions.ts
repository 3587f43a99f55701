// Random integer expressions that have no undefined behaviour, whatever their operands hold.
import type { Random } from '../support/random';

/** Every standard integer type, and its width. */
export const WIDTHS: Readonly<Record<string, number>> = {
  bool: 1,
  char: 8,
  'signed char': 8,
  'unsigned char': 8,
  short: 16,
  'unsigned short': 16,
  char16_t: 16,
  int: 32,
  unsigned: 32,
  wchar_t: 32,
  char32_t: 32,
  long: 64,
  'unsigned long': 64,
  'long long': 64,
  'unsigned long long': 64,
  size_t: 64,
  ptrdiff_t: 64,
  uintptr_t: 64,
  int64_t: 64,
};
export const TYPES = Object.keys(WIDTHS);
const WIDE_UNSIGNED = ['size_t', 'unsigned long', 'unsigned long long'];
const WRAPPING = [...WIDE_UNSIGNED, 'unsigned'];
const PROMOTED = [...WRAPPING, 'int', 'long', 'long long', 'ptrdiff_t'];
const CONSTANTS = `1 2 3 7 -1 -5 255 65536 0x7ffffffe 0x7fffffff 0x80000000 0xfffffffe 0xffffffff 0x100000000
  -2147483648l -2147483649l 0x7fffffffffffffff 0x8000000000000000 0xffffffff00000000`.split(/\s+/);

export class Expressions {
  /** `operands` name values that are known only at run time. There is also `memory`, with 16 elements. */
  constructor(
    private readonly random: Random,
    private readonly operands: readonly string[],
  ) {}

  value(depth: number): string {
    const { random } = this;
    if (depth === 0) return random.pick(this.operands);
    const left = (): string => this.value(random.below(depth));
    // A constant is only ever a second operand, so that nothing folds away.
    const right = (): string => (random.below(3) === 0 ? `(${random.pick(CONSTANTS)})` : left());
    const arithmetic = (): string => random.pick(['+', '-', '*']);
    const [wrapping, promoted] = [random.pick(WRAPPING), random.pick(PROMOTED)];
    const count = (type: string): string =>
      random.below(2) ? `${random.below(WIDTHS[type])}` : `(${left()} & ${WIDTHS[type] - 1})`;
    return random.pick([
      () => `(${random.pick(TYPES)})${left()}`,
      () => `(${random.pick(TYPES)})(${random.pick(TYPES)})${left()}`,
      () => `((${wrapping})${left()} ${arithmetic()} (${wrapping})${right()})`,
      () => `((${random.pick(WIDE_UNSIGNED)})${left()} ${arithmetic()} ${right()})`,
      () => `((${random.pick(WIDE_UNSIGNED)})${this.value(0)} ${arithmetic()} ${right()})`,
      // A signed result fits where its operands have half its width.
      () => `((long)(${random.pick(['int', 'unsigned'])})${left()} ${arithmetic()} (int)${right()})`,
      () => `((short)${left()} ${arithmetic()} (short)${right()})`,
      () => `((${promoted})${left()} ${random.pick(['/', '%'])} divisor<${promoted}>(${right()}))`,
      () => `((${wrapping})${left()} << ${count(wrapping)})`,
      () => `((${promoted})${left()} >> ${count(promoted)})`,
      () => `(${left()} ${random.pick(['&', '|', '^'])} ${right()})`,
      () => `(${random.pick(['~', '-', '!'])}(${wrapping})${left()})`,
      () => `(${left()} ${random.pick(['<', '<=', '>', '>=', '==', '!='])} ${right()})`,
      () => `(${left()} ${random.pick(['<', '>='])} ${right()} ? ${left()} : ${right()})`,
      () => `std::${random.pick(['min', 'max'])}<${promoted}>(${left()}, ${right()})`,
      () => `(${promoted})(float)((${promoted})${left()} >> 1)`,
      () => `memory[(${wrapping})${left()} % 16]`,
      () => `(memory + (${left()} & 15) - &memory[${left()} & 15])`,
    ])();
  }

  /** Statements that leave a `result` that depends on a loop's counter, which may cross any boundary. */
  loop(result: string): string {
    const { random } = this;
    const [counter, total, start] = [random.pick(WRAPPING), random.pick(WRAPPING), this.value(1)];
    const head = random.pick([
      `for (${counter} start = ${start}, i = start; i < start + 4; ++i)`,
      `for (${counter} i = ${start}, n = 0; n < id; ++n, i ${random.pick(['+=', '-=', '*='])} (${counter})${this.value(0)})`,
      `for (long start = (${random.pick(['int', 'unsigned'])})${start}, i = start + 2; i > start - 3; --i)`,
    ]);
    const term = new Expressions(random, ['i', 'i', 'total', ...this.operands.slice(0, 3)]).value(1);
    return `{ ${total} total = 0; ${head} total += (${total})i + (${total})${term}; ${result} = total; }`;
  }
}
