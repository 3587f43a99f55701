// Writes each memory instruction in terms of whole words, which are all that WGSL can address.
import { type Instruction, SIZE_OF, typeOf } from '../../kernel/ir';
import { binary, call, convert, type Expression, integer, named } from '../syntax/expression';
import type { Access } from '../passes/indexing';
import { isShared, type Place } from '../resources/arrays';
import { local, type Update, type Words } from './words';

const LONGEST_UNROLLED_COPY = 8;
const [AT, VALUE] = [local('at'), local('value')];
const WIDE_VALUE = local('value', 'vec2u');
const WORD = binary(AT, '>>', integer(2));
const SHIFT = 'let shift_ = (at_ & 3u) * 8u;';

const after = (at: Expression, count: number): Expression => (count === 0 ? at : binary(at, '+', integer(count)));
const half = (name: 'x' | 'y'): Expression => named(`${WIDE_VALUE.text}.${name}`, 'u32');
const maskOf = (size: number): string => `0x${'ff'.repeat(size)}u`;

export class AccessWriter {
  constructor(private readonly words: Words) {}

  /** Gives an expression for an instruction that has a result, and otherwise a statement. */
  write(instruction: Instruction, access: Access, operands: Expression[]): Expression | string {
    const [index, value, third] = operands;
    const [place] = access.places;
    switch (instruction.kind) {
      case 'load':
        return this.load(access, SIZE_OF[typeOf(instruction)], index);
      case 'store':
        return this.store(access, SIZE_OF[typeOf(instruction.operands[1])], index, value);
      case 'copy':
        return this.copy(access, operands);
      case 'fill':
        return this.fill(access, operands);
      case 'atomic':
        if (instruction.operation === 'load') return this.words.load(place, index);
        if (instruction.operation === 'store') return this.words.store(place, index, value);
        if (instruction.operation === 'compare-exchange') return this.words.compareExchange(place, index, value, third);
        if (value.type === 'vec2u') return this.updateWide(place, instruction.operation, index, value);
        return this.words.update(place, instruction.operation, index, value);
      default:
        throw new Error(`A ${instruction.kind} instruction does not access memory.`);
    }
  }

  private load(access: Access, size: number, index: Expression): Expression {
    const { words } = this;
    const { unit, places, contained } = access;
    if (unit === 4 && size === 4) return words.load(places[0], index);
    const part = (partSize: number, offset: number): string =>
      convert(this.load({ ...access, contained: partSize === 1 }, partSize, after(AT, offset)), 'u32').text;
    const job = `load_${8 * size}${unit === 1 && !contained ? '_unaligned' : ''}`;
    return words.invoke(job, places, { at: convert(index, 'u32') }, size === 8 ? 'vec2u' : 'u32', () => {
      if (size === 8) return [`return vec2u(${part(4, 0)}, ${part(4, 4 / unit)});`];
      if (!contained) return [`return ${part(size / 2, 0)} | (${part(size / 2, size / 2)} << ${4 * size}u);`];
      return [SHIFT, `return (${convert(words.load(places[0], WORD), 'u32').text} >> shift_) & ${maskOf(size)};`];
    });
  }

  private store(access: Access, size: number, index: Expression, value: Expression): string {
    const { words } = this;
    const { unit, places, contained } = access;
    const [place] = places;
    if (unit === 4 && size === 4) return words.store(place, index, value);
    const part = (partSize: number, offset: number, bits: Expression): string =>
      this.store({ ...access, contained: partSize === 1 }, partSize, after(AT, offset), bits);
    const job = `store_${8 * size}${unit === 1 && !contained ? '_unaligned' : ''}`;
    const operands = { at: convert(index, 'u32'), value: size === 8 ? value : convert(value, 'u32') };
    const stored = words.invoke(job, places, operands, undefined, () => {
      if (size === 8) return [part(4, 0, half('x')), part(4, 4 / unit, half('y'))];
      if (!contained)
        return [part(size / 2, 0, VALUE), part(size / 2, size / 2, binary(VALUE, '>>', integer(4 * size)))];
      const flip = place.some(isShared)
        ? `${words.update(place, 'xor', WORD, local('change')).text};`
        : words.store(place, WORD, binary(local('old'), '^', local('change')));
      return [
        SHIFT,
        `let old_ = ${convert(words.load(place, WORD), 'u32').text};`,
        `let change_ = (old_ ^ (value_ << shift_)) & (${maskOf(size)} << shift_);`,
        flip,
      ];
    });
    return `${stored.text};`;
  }

  private copy({ unit, places }: Access, [to, from, count]: Expression[]): string {
    const ends = { at: convert(to, 'u32'), source: convert(from, 'u32') };
    const element = (side: number): Access => ({ unit, places: [places[side]], contained: true });
    if (unit === 4 && count.integer !== undefined && count.integer >>> 0 <= LONGEST_UNROLLED_COPY) {
      const offsets = Array.from({ length: count.integer }, (_, offset) => offset);
      const copied = this.words.invoke(`copy_${count.integer}_words`, places, ends, undefined, () => {
        const words = offsets.map((offset) => this.words.load(places[1], after(local('source'), offset)));
        return [
          ...words.map(({ text }, offset) => `let word${offset}_ = ${text};`),
          ...words.map(({ type }, offset) =>
            this.words.store(places[0], after(AT, offset), local(`word${offset}`, type)),
          ),
        ];
      });
      return `${copied.text};`;
    }
    const operands = { ...ends, count: convert(count, 'u32') };
    const copied = this.words.invoke(unit === 4 ? 'copy_words' : 'copy_bytes', places, operands, undefined, () => {
      // Indices into one array compare as addresses do. Otherwise an overlap needs the addresses themselves.
      const mayOverlap = places[0].some((array) => places[1].includes(array));
      const value = this.load(element(1), unit, named('source_ + i_', 'u32'));
      return [
        'for (var step_ = 0u; step_ < count_; step_++) {',
        `  let i_ = ${mayOverlap ? 'select(step_, count_ - 1u - step_, at_ > source_)' : 'step_'};`,
        `  ${this.store(element(0), unit, named('at_ + i_', 'u32'), value)}`,
        '}',
      ];
    });
    return `${copied.text};`;
  }

  private fill({ unit, places }: Access, [to, byte, count]: Expression[]): string {
    const operands = { at: convert(to, 'u32'), value: convert(byte, 'u32'), count: convert(count, 'u32') };
    const pattern = unit === 4 ? named('(value_ & 0xffu) * 0x01010101u', 'u32') : VALUE;
    const filled = this.words.invoke(unit === 4 ? 'fill_words' : 'fill_bytes', places, operands, undefined, () => [
      'for (var i_ = 0u; i_ < count_; i_++) {',
      `  ${this.store({ unit, places, contained: true }, unit, named('at_ + i_', 'u32'), pattern)}`,
      '}',
    ]);
    return `${filled.text};`;
  }

  /** Changes the two words in turn, with the carry of the first. The result is right once all have finished. */
  private updateWide(place: Place, update: Update, index: Expression, value: Expression): string {
    const operation = update === 'sub' ? 'add' : update;
    const operands = {
      at: convert(index, 'u32'),
      value: update === 'sub' ? call('i64_sub', 'vec2u', named('vec2u()', 'vec2u'), value) : value,
    };
    const high = operation === 'add' ? named('value_.y + u32(old_ + value_.x < old_)', 'u32') : half('y');
    const updated = this.words.invoke(`atomic_${operation}_64`, [place], operands, undefined, () => [
      `let old_ = ${this.words.update(place, operation, AT, half('x')).text};`,
      `${this.words.update(place, operation, after(AT, 1), high).text};`,
    ]);
    return `${updated.text};`;
  }
}
