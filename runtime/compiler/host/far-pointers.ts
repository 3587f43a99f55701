// An address has 32 bits in a register, so whatever could need more goes through `cpp/support/far_pointers.cpp`.
import { FAR_WINDOW } from '../abi/host-layout';
import type { LlvmInstruction } from '../llvm/instructions';
import { elementOf, type Field, type LlvmType } from '../llvm/types';
import { supportSymbol } from './support-calls';

/** A constant step shorter than this cannot get from memory past the window, or from below 0 back into memory. */
const SHORT_STEP = 1n << 24n;
const CONSTANT_POINTER = /inttoptr \(i64 (-?\d+) to ptr\)/g;

/** Adds an instruction, and returns the name of its result. */
type Compute = (expression: string) => string;

const toPointer = (value: string): string => `call ptr @${supportSymbol('pointer')}(i64 ${value})`;
const toAddress = (pointer: string): string => `call i64 @${supportSymbol('address')}(ptr ${pointer})`;

function elementPointer(
  { source, base, indices }: LlvmInstruction & { kind: 'getelementptr' },
  compute: Compute,
): string | undefined {
  const steps: { index: string; size: number }[] = [];
  let type: LlvmType = { kind: 'array', element: source, count: 0, size: 0, alignment: 1 };
  let bytes = 0n;
  for (const index of indices) {
    const known = index.kind === 'integer' ? index.value : undefined;
    const { type: element, offset }: Field = elementOf(type, type.kind === 'struct' ? Number(known) : 0)!;
    const step = BigInt(offset) + (type.kind === 'struct' ? 0n : (known ?? 0n) * BigInt(element.size));
    if (known !== undefined && step < SHORT_STEP && step > -SHORT_STEP) bytes += step;
    else if (type.kind === 'struct') steps.push({ index: '1', size: offset });
    else {
      const isWide = index.type.size === 8;
      steps.push({
        index: isWide ? index.text : compute(`sext i${8 * index.type.size} ${index.text} to i64`),
        size: element.size,
      });
    }
    type = element;
  }
  if (steps.length === 0) return undefined;
  let pointer = bytes === 0n ? base.text : compute(`getelementptr i8, ptr ${base.text}, i32 ${bytes}`);
  const call = ({ index, size }: (typeof steps)[number]): string =>
    `call ptr @${supportSymbol('element')}(ptr ${pointer}, i64 ${index}, i64 ${size})`;
  for (const step of steps.slice(0, -1)) pointer = compute(call(step));
  return call(steps.at(-1)!);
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
    case 'load':
    case 'store': {
      const { pointer, alignment } = instruction;
      const value = instruction.kind === 'store' ? instruction.value : undefined;
      if ((value ?? (instruction as { type: LlvmType })).type.kind !== 'pointer' || isPrivate(pointer.text))
        return undefined;
      const place = `ptr ${pointer.text}, align ${alignment}`;
      if (!value) return toPointer(compute(`load i64, ${place}`));
      return value.kind === 'local' || value.kind === 'cast'
        ? `store i64 ${compute(toAddress(value.text))}, ${place}`
        : undefined;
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
