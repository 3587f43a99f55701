// An address has 32 bits in a register, so whatever could need more goes through `cpp/support/far_pointers.cpp`.
import { FAR_WINDOW } from '../abi/host-layout';
import type { LlvmInstruction } from '../llvm/instructions';
import type { ElementPointer } from '../llvm/operands';
import { elementOf, type Field } from '../llvm/types';
import { supportSymbol } from './support-calls';

/** A constant step shorter than this cannot get from memory past the window, or from below 0 back into memory. */
const SHORT_STEP = 2 ** 24;
const CONSTANT_POINTER = /inttoptr \(i64 (-?\d+) to ptr\)/g;

/** Adds an instruction, and returns the name of its result. */
type Compute = (expression: string) => string;

const toPointer = (value: string): string => `call ptr @${supportSymbol('pointer')}(i64 ${value})`;
const toAddress = (pointer: string): string => `call i64 @${supportSymbol('address')}(ptr ${pointer})`;

function elementPointer({ source, base, indices }: ElementPointer, compute: Compute): string | undefined {
  const steps: string[] = [];
  let bytes = 0n;
  let field: Field = { type: { kind: 'array', element: source, count: 0, size: 0, alignment: 1 }, offset: 0 };
  for (const index of indices) {
    const known = index.kind === 'integer' ? index.value : undefined;
    const isMember = field.type.kind === 'struct';
    field = elementOf(field.type, isMember ? Number(known) : 0)!;
    const size = isMember ? field.offset : field.type.size;
    const count = isMember ? 1n : known;
    if (count !== undefined && Math.abs(Number(count) * size) < SHORT_STEP) bytes += count * BigInt(size);
    else {
      const wide =
        count ?? (index.type.size === 8 ? index.text : compute(`sext i${8 * index.type.size} ${index.text} to i64`));
      steps.push(`i64 ${wide}, i64 ${size}`);
    }
  }
  if (steps.length === 0) return undefined;
  const start = bytes === 0n ? base.text : compute(`getelementptr i8, ptr ${base.text}, i32 ${bytes}`);
  const call = (pointer: string, step: string): string =>
    `call ptr @${supportSymbol('element')}(ptr ${pointer}, ${step})`;
  return call(
    steps.slice(0, -1).reduce((pointer, step) => compute(call(pointer, step)), start),
    steps.at(-1)!,
  );
}

/**
 * What to put in place of an instruction that makes or takes the value of a pointer, without its result's name.
 * `isPrivate` tells the memory that only this function can see, which may hold a pointer as a register does.
 */
export function withFarPointers(
  instruction: LlvmInstruction,
  compute: Compute,
  isPrivate: (pointer: string) => boolean,
): string | undefined {
  switch (instruction.kind) {
    case 'getelementptr':
      return elementPointer(instruction, compute);
    case 'cast': {
      const { opcode, value, type } = instruction;
      if (opcode === 'inttoptr' && value.type.size === 8) return toPointer(value.text);
      if (opcode !== 'ptrtoint' || type.kind !== 'integer' || type.bits > 64) return undefined;
      return type.bits === 64 ? toAddress(value.text) : `trunc i64 ${compute(toAddress(value.text))} to i${type.bits}`;
    }
    case 'load': {
      const { type, pointer, alignment } = instruction;
      if (type.kind !== 'pointer' || isPrivate(pointer.text)) return undefined;
      return toPointer(compute(`load i64, ptr ${pointer.text}, align ${alignment}`));
    }
    case 'store': {
      const { value, pointer, alignment } = instruction;
      const mayBeFar = value.type.kind === 'pointer' && (value.kind === 'local' || value.kind === 'cast');
      if (!mayBeFar || isPrivate(pointer.text)) return undefined;
      return `store i64 ${compute(toAddress(value.text))}, ptr ${pointer.text}, align ${alignment}`;
    }
    default:
      return undefined;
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
