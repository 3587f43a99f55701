// Compares and spells the values of a reduction, number by number, so that padding and rounding make no difference.
import { viewOf } from '../../../base/bytes';
import type { SourceType } from '../../../compiler/llvm/source-type';
import type { NumberType } from '../../../run/command';
import { numberText, NUMBERS } from '../numbers';

interface Field {
  readonly offset: number;
  readonly type: NumberType;
}

/** How far rounding may move a result, as a part of the largest number that went into it. */
const TOLERANCES: Partial<Record<NumberType, number>> = { f16: 2e-2, f32: 1e-4, f64: 1e-6 };
const FIELDS_SHOWN = 4;

/** Absent where the numbers cannot be told apart: in a union, in bit-fields, or in a float of unknown format. */
function fieldsOf(type: SourceType, offset: number): Field[] | undefined {
  const flat = (parts: (Field[] | undefined)[]): Field[] | undefined => {
    const fields = parts.includes(undefined) ? undefined : (parts.flat() as Field[]);
    return fields && new Set(fields.map((field) => field.offset)).size === fields.length ? fields : undefined;
  };
  if (type.kind === 'array')
    return flat(
      Array.from({ length: type.count }, (_, index) => fieldsOf(type.element, offset + index * type.element.size)),
    );
  if (type.kind === 'record') {
    if (type.template === 'sycl::half') return [{ offset, type: 'f16' }];
    if (type.template.endsWith('::bfloat16')) return undefined;
    return flat(
      type.members.map((member) => (member.bits ? undefined : fieldsOf(member.type, offset + member.offset))),
    );
  }
  const encoding = type.kind === 'scalar' ? type.encoding : 'signed';
  const name = `${encoding === 'float' ? 'f' : encoding.startsWith('signed') ? 'i' : 'u'}${8 * type.size}`;
  return name in NUMBERS ? [{ offset, type: name as NumberType }] : undefined;
}

export class Operands {
  private constructor(
    readonly size: number,
    private readonly fields: readonly Field[],
  ) {}

  static of(type: SourceType): Operands | undefined {
    const fields = fieldsOf(type, 0);
    return fields && new Operands(type.size, fields);
  }

  /** Whether two results certainly differ. `inputs` went into them, and `steps` were made on the way. */
  differ(
    one: Uint8Array,
    other: Uint8Array,
    inputs: readonly Uint8Array[],
    steps: readonly Uint8Array[] = [],
  ): boolean {
    const floats = [one, other, ...inputs, ...steps].flatMap((value) =>
      this.numbers(value)
        .filter((_, index) => this.fields[index].type in TOLERANCES)
        .map(Number),
    );
    if (floats.some(Number.isNaN)) return false;
    const scale = floats.filter(Number.isFinite).reduce((largest, each) => Math.max(largest, Math.abs(each)), 0);
    const [left, right] = [this.numbers(one), this.numbers(other)];
    // An infinity may have come from an overflow in one order alone.
    const overflowed =
      floats.some((each) => !Number.isFinite(each)) && ![one, other].every((each) => this.isAmong(each, inputs));
    const agrees = this.fields.map(({ type }, index) => {
      const tolerance = TOLERANCES[type];
      if (left[index] === right[index] || !tolerance) return left[index] === right[index];
      return overflowed || Math.abs(Number(left[index]) - Number(right[index])) <= tolerance * scale;
    });
    if (!agrees.includes(false)) return false;
    // Of two equally good candidates, such as two places of one maximum, either will do.
    const isTie =
      left.some((each, index) => each === right[index]) && [one, other].every((each) => this.isAmong(each, inputs));
    return !isTie;
  }

  text(value: Uint8Array): string {
    const numbers = this.numbers(value).map(numberText);
    if (numbers.length === 1) return numbers[0];
    return `{${[...numbers.slice(0, FIELDS_SHOWN), ...(numbers.length > FIELDS_SHOWN ? ['...'] : [])].join(', ')}}`;
  }

  private isAmong(value: Uint8Array, candidates: readonly Uint8Array[]): boolean {
    const numbers = this.numbers(value);
    return candidates.some((each) => this.numbers(each).every((number, index) => number === numbers[index]));
  }

  private numbers(value: Uint8Array): (number | bigint)[] {
    const view = viewOf(value);
    return this.fields.map(({ type, offset }) => NUMBERS[type].read(view, offset));
  }
}
