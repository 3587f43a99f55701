// An address has 32 bits in a register, so whatever could need more goes through `cpp/support/far_pointers.cpp`.
import { getOrAdd } from '../../base/maps';
import { FAR_WINDOW } from '../abi/host-layout';
import { type LlvmInstruction, operandsOf } from '../llvm/instructions';
import type { LlvmFunction } from '../llvm/module';
import type { ElementPointer, Operand } from '../llvm/operands';
import { elementOf, type Field } from '../llvm/types';
import type { StackSlots } from './stack-slots';
import { supportSymbol } from './support-calls';

/** A constant step shorter than this cannot get from memory past the window, or from below 0 back into memory. */
const SHORT_STEP = 2 ** 24;
const CONSTANT_POINTER = /inttoptr \(i64 (-?\d+) to ptr\)/g;

const toPointer = (value: string): string => `call ptr @${supportSymbol('pointer')}(i64 ${value})`;

/** The bytes that a `getelementptr` adds: a constant, and some indices times their sizes. */
function stepsOf({ source, indices }: ElementPointer): {
  bytes: bigint;
  scaled: [Operand, number][];
  isShort: boolean;
} {
  const scaled: [Operand, number][] = [];
  let bytes = 0n;
  let field: Field = { type: { kind: 'array', element: source, count: 0, size: 0, alignment: 1 }, offset: 0 };
  for (const index of indices) {
    const known = index.kind === 'integer' ? index.value : undefined;
    const isMember = field.type.kind === 'struct';
    field = elementOf(field.type, isMember ? Number(known) : 0)!;
    if (known === undefined) scaled.push([index, field.type.size]);
    else bytes += isMember ? BigInt(field.offset) : known * BigInt(field.type.size);
  }
  return {
    bytes: BigInt.asIntN(64, bytes),
    scaled,
    isShort: scaled.length === 0 && Math.abs(Number(bytes)) < SHORT_STEP,
  };
}

/** Rewrites the instructions of one function that make or take the value of a pointer. */
export class FarPointers {
  private readonly users = new Map<string, LlvmInstruction[]>();
  /** The pointers that stay `i64`s, since nothing needs them as addresses. That saves two tests for each. */
  private readonly wide = new Set<string>();
  /** The lines of the instructions whose operands are not known. */
  private unparsed = '';

  constructor(
    { blocks, module }: LlvmFunction,
    private readonly slots: StackSlots,
    /** Adds an instruction, and returns the name of its result. */
    private readonly compute: (expression: string) => string,
  ) {
    for (const instruction of blocks.flatMap((block) => block.instructions)) {
      for (const { kind, type, text } of operandsOf(instruction))
        if (kind === 'local' && type.kind === 'pointer') getOrAdd(this.users, text, () => []).push(instruction);
      if (instruction.kind === 'other' || instruction.kind === 'declare')
        this.unparsed += module.lines[instruction.line];
    }
  }

  /** What to put in its place, without its result's name. */
  rewrite(instruction: LlvmInstruction): string | undefined {
    switch (instruction.kind) {
      case 'getelementptr':
        return this.elementPointer(instruction);
      case 'cast': {
        const { opcode, value, type } = instruction;
        if (opcode === 'inttoptr' && value.type.size === 8) return toPointer(value.text);
        if (opcode !== 'ptrtoint' || type.kind !== 'integer') return undefined;
        const resize = type.bits === 64 ? 'bitcast' : type.bits < 64 ? 'trunc' : 'zext';
        return `${resize} i64 ${this.valueOf(value)} to i${type.bits}`;
      }
      case 'load': {
        const { type, pointer, alignment } = instruction;
        if (type.kind !== 'pointer' || this.slots.isRegister(pointer.text)) return undefined;
        return this.pointerFrom(instruction, `load i64, ptr ${pointer.text}, align ${alignment}`);
      }
      case 'store': {
        const { value, pointer, alignment } = instruction;
        const mayBeFar = value.type.kind === 'pointer' && (value.kind === 'local' || value.kind === 'cast');
        if (!mayBeFar || this.slots.isRegister(pointer.text)) return undefined;
        return `store i64 ${this.valueOf(value)}, ptr ${pointer.text}, align ${alignment}`;
      }
      default:
        return undefined;
    }
  }

  private elementPointer(instruction: LlvmInstruction & ElementPointer): string | undefined {
    const { base } = instruction;
    const { bytes, scaled, isShort } = stepsOf(instruction);
    if (isShort && !this.wide.has(base.text)) return undefined;
    const terms = scaled.map(([{ type, text }, size]) => {
      const index = type.size === 8 ? text : this.compute(`sext i${8 * type.size} ${text} to i64`);
      return size === 1 ? index : this.compute(`mul i64 ${index}, ${size}`);
    });
    if (bytes !== 0n || terms.length === 0) terms.push(String(bytes));
    const step = terms.reduce((sum, term) => this.compute(`add i64 ${sum}, ${term}`));
    if (this.wide.has(base.text)) return this.pointerFrom(instruction, `add i64 ${base.text}, ${step}`);
    return `call ptr @${supportSymbol('element')}(ptr ${base.text}, i64 ${step})`;
  }

  private pointerFrom({ result }: LlvmInstruction, value: string): string {
    if (!this.canStayWide(result!)) return toPointer(this.compute(value));
    this.wide.add(result!);
    return value;
  }

  private canStayWide(pointer: string): boolean {
    const takesValue = (user: LlvmInstruction): boolean => {
      if (user.kind === 'getelementptr') return !stepsOf(user).isShort || this.canStayWide(user.result!);
      if (user.kind === 'store') return user.pointer.text !== pointer && !this.slots.isRegister(user.pointer.text);
      return user.kind === 'cast' && user.opcode === 'ptrtoint' && user.type.kind === 'integer';
    };
    return !this.unparsed.includes(pointer) && (this.users.get(pointer) ?? []).every(takesValue);
  }

  private valueOf({ text }: Operand): string {
    return this.wide.has(text) ? text : this.compute(`call i64 @${supportSymbol('address')}(ptr ${text})`);
  }
}

/** Has a function compute at line `start` each of its constant pointers that needs more than 32 bits. */
export function withFarConstants(lines: readonly string[], start: number): readonly string[] {
  if (!lines.some((line) => line.includes('inttoptr ('))) return lines;
  const definitions = new Set<string>();
  const changed = lines.map((line) =>
    line.replace(CONSTANT_POINTER, (constant, value: string) => {
      if (BigInt(value) >= 0 && BigInt(value) < FAR_WINDOW) return constant;
      definitions.add(`%scope.far.${value} = ${toPointer(value)}`);
      return `%scope.far.${value}`;
    }),
  );
  return changed.toSpliced(start, 0, ...definitions);
}
