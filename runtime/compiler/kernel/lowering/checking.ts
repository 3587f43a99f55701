// Decides which of a kernel's operations get a check of their values.
import { utf8Text } from '../../../base/bytes';
import { FINDING_CODES, type FindingCode } from '../../../findings/finding';
import type { LlvmInstruction } from '../../llvm/instructions';
import type { Builder } from '../builder';
import { type AtomicOperation, MEMORY_ORDERS, MEMORY_SCOPES, typeOf, type Value } from '../ir';
import { BITS_OF } from '../operators';
import { formatOf, type NumberFormat, overflowCheck, type ValueCheck } from '../value-checks';
import type { Outline } from './outline';
import { unsupported } from './rejection';

const FLOAT_SYMBOLS: Readonly<Record<string, string>> = { fadd: '+', fsub: '-', fmul: '*', fdiv: '/', frem: '%' };
/** These give an infinity or a NaN only where they are given one. */
const HARMLESS = /^(fabs|floor|ceil|trunc|round|rint|nearbyint|copysign|fm(in|ax)|m(in|ax)num|nan)f?$/;
const FORBIDDEN_ORDERS = { load: ['release', 'acq_rel'], store: ['acquire', 'acq_rel'] } as const;
const POISONS = [
  { sign: /<<|>>/, code: 'invalid-shift', what: 'the count of its shift is negative, or as wide as its type' },
  { sign: /[/%]\s*0(?![\d.])/, code: 'division-by-zero', what: 'it divides an integer by zero' },
  {
    sign: /./,
    code: 'invalid-conversion',
    what: 'a float does not fit its integer, or a shift or a division is undefined',
  },
] as const;

const isFloat = ({ type }: Value): boolean => type === 'f32' || type === 'f64';
const isWordOrWide = ({ type }: Value): boolean => type === 'i32' || type === 'i64';

function literalText(pointer: Value): string {
  const data = pointer.kind === 'address' ? pointer.variable.data : undefined;
  if (!data) throw unsupported('a text for a precondition that is no literal');
  return utf8Text(data.subarray(0, -1));
}

export class Checking {
  /** Set by `SYCL_SCOPE_ASIDE`, until the function that holds it returns. */
  aside = false;
  /** Within a library function that counts as one operation on floats: whether it has done anything that can fail. */
  private operation?: { mayFail: boolean };
  private shown: { value: Value; format: NumberFormat }[] = [];

  constructor(private readonly builder: Builder) {}

  /** `nsw` is how Clang marks the arithmetic of signed types. */
  arithmetic(
    { answerable, location }: Outline,
    { opcode, operands: written, nsw }: LlvmInstruction & { kind: 'arithmetic' },
    operands: Value[],
    result: Value,
  ): void {
    if (opcode in FLOAT_SYMBOLS) return this.float(FLOAT_SYMBOLS[opcode], operands, result);
    if (!answerable || !isWordOrWide(result)) return;
    const [, count] = operands;
    if (opcode === 'shl' || opcode === 'lshr' || opcode === 'ashr') {
      // Clang first gives the count the width of what is shifted, which may lose its sign.
      const original = written[1].text.startsWith('%sh_prom') && count.kind === 'compute' ? count.operands[0] : count;
      this.add({ kind: 'shift', bits: BITS_OF[typeOf(result)] }, [isWordOrWide(original) ? original : count]);
    }
    // The product of two vectors of `unsigned short` wraps, although we work it out in `int`.
    if (!location && written.every(({ text }) => text.startsWith('%conv')) && opcode === 'mul') return;
    if (opcode === 'sdiv' || opcode === 'srem' || (nsw && (opcode === 'add' || opcode === 'sub' || opcode === 'mul')))
      this.add(overflowCheck(opcode, typeOf(result)), operands);
  }

  cast({ answerable }: Outline, opcode: string, value: Value, result: Value): void {
    if (opcode === 'fptrunc') this.float('float', [value], result);
    if (!answerable || (opcode !== 'fptosi' && opcode !== 'fptoui')) return;
    const [from, bits] = [typeOf(value), BITS_OF[typeOf(result)]];
    this.add({ kind: 'conversion', from, bits, signed: opcode === 'fptosi' }, [value]);
  }

  /** For a function of the C library, or the intrinsic of LLVM's that stands for one. */
  numericCall(name: string, operands: Value[], result: Value): void {
    if (/^l*abs$/.test(name) && isWordOrWide(result)) this.add(overflowCheck('abs', typeOf(result)), [operands[0]]);
    const numbers = operands.filter(({ type }) => type !== 'ptr');
    if (isFloat(result) && !HARMLESS.test(name)) this.float(name, numbers, result);
  }

  /** A library function that takes only numbers is one operation, whatever it makes on the way. */
  call({ name, location }: Outline, operands: readonly Value[], inline: () => Value | undefined): Value | undefined {
    const { aside, operation, builder } = this;
    const isOperation =
      !location &&
      !operation &&
      operands.some(isFloat) &&
      operands.every((each) => isFloat(each) || isWordOrWide(each));
    const own = isOperation ? (this.operation = { mayFail: false }) : undefined;
    const result = inline();
    [this.aside, this.operation] = [aside, operation];
    if (!own || !result || !builder.leaves.checked) return result;
    if (own.mayFail && isFloat(result)) this.float(name.replace(/<.*/, '').replace(/.*::/, ''), operands, result);
    if (name === 'sycl::detail::to_half_bits') this.float('half', operands, this.infinityOfHalf(result));
    return result;
  }

  /** For an operation of a `sycl::atomic_ref`. */
  atomic(operation: AtomicOperation, [, value, , order, scope]: readonly Value[], old: Value): void {
    const { builder } = this;
    const refuse = (operand: Value, number: number, deed: string, hint: string): void =>
      this.add({ kind: 'precondition', code: 'invalid-argument', suspect: false, deed, hint, formats: [] }, [
        builder.compute('icmp.ne', [operand, builder.leaves.i32(number)]),
      ]);
    refuse(
      scope,
      MEMORY_SCOPES.indexOf('work_item'),
      'gives an atomic operation `memory_scope::work_item`, which is undefined',
      'Use the narrowest scope that holds every work-item that touches the object: `work_group` or `device`.',
    );
    for (const name of operation === 'load' || operation === 'store' ? FORBIDDEN_ORDERS[operation] : []) {
      refuse(
        order,
        MEMORY_ORDERS.indexOf(name),
        `gives an atomic ${operation} \`memory_order::${name}\``,
        `A ${operation} takes \`relaxed\`, \`${operation === 'load' ? 'acquire' : 'release'}\` or \`seq_cst\`.`,
      );
    }
    if (isFloat(old) && (operation === 'add' || operation === 'sub'))
      this.float(FLOAT_SYMBOLS[`f${operation}`], [old, value], builder.compute(`f${operation}`, [old, value]));
  }

  /**
   * Clang works out an expression of constants itself, and leaves `poison` where that has no defined value. Only the
   * source `line` still tells what the operation was.
   */
  poison(line: string): void {
    const { code, what } = POISONS.find(({ sign }) => sign.test(line))!;
    const [deed, hint] = [`uses a constant that has no value: ${what}`, 'Check the constants on this line.'];
    this.add({ kind: 'precondition', code, suspect: false, deed, hint, formats: [] }, [
      this.builder.leaves.constant('i1', 0),
    ]);
  }

  show(value: Value, format: NumberFormat): void {
    this.shown.push({ value, format });
  }

  /** `sycl/detail/preconditions.hpp` describes the operands. */
  expect([holds, ...texts]: readonly Value[]): void {
    const [finding, deed, hint] = texts.map(literalText);
    const [code, severity] = finding.split(' ');
    if (!Object.hasOwn(FINDING_CODES, code)) throw unsupported(`a precondition with the code \`${code}\``);
    const shown = this.shown.splice(0);
    const formats = shown.map(({ format }) => format);
    this.add(
      { kind: 'precondition', code: code as FindingCode, suspect: severity === 'warning', deed, hint, formats },
      [holds, ...shown.map(({ value }) => value)],
    );
  }

  /** A `float` that is infinite where these bits of a `half` are, and is otherwise 0. */
  private infinityOfHalf(bits: Value): Value {
    const { builder } = this;
    const { leaves } = builder;
    const is = (pattern: number): Value => builder.compute('icmp.eq', [bits, leaves.constant('i16', pattern)]);
    const negative = builder.select(is(0xfc00), leaves.constant('f32', -Infinity), leaves.constant('f32', 0));
    return builder.select(is(0x7c00), leaves.constant('f32', Infinity), negative);
  }

  private float(operation: string, operands: readonly Value[], result: Value): void {
    if (this.operation) this.operation.mayFail = true;
    else
      this.add({ kind: 'non-finite', operation, formats: operands.map((each) => formatOf(typeOf(each))) }, [
        result,
        ...operands,
      ]);
  }

  private add(check: ValueCheck, operands: readonly Value[]): void {
    const { builder } = this;
    if (builder.leaves.checked && !this.aside)
      builder.add({ kind: 'check', type: 'void', operands: [...operands], position: builder.position, check });
  }
}
