import type { LlvmModule } from '../../llvm/module';
import type { Operand } from '../../llvm/operands';
import { elementOf, type LlvmType } from '../../llvm/types';
import { withWidenedSteps } from './ir-text';

type Piece = readonly [type: string, value: string];

const zeros = (size: number): Piece[] => (size > 0 ? [[`[${size} x i8]`, 'zeroinitializer']] : []);

function holdsPointer(type: LlvmType): boolean {
  if (type.kind === 'struct') return type.fields.some((field) => holdsPointer(field.type));
  return type.kind === 'array' ? holdsPointer(type.element) : type.kind === 'pointer';
}

function scalarName(type: LlvmType & { bits: number }, text: string): string {
  if (type.kind === 'integer') return `i${type.bits}`;
  return { 16: text.startsWith('0xR') ? 'bfloat' : 'half', 32: 'float', 64: 'double' }[type.bits] ?? 'fp128';
}

/** The scalars and padding of a constant, end to end. The linker can fill in only the low half of an address. */
function piecesOf(value: Operand): Piece[] {
  const { type, text } = value;
  if (value.kind === 'zero' || value.kind === 'undefined') return zeros(type.size);
  if (value.kind === 'bytes') return [[`[${type.size} x i8]`, text]];
  if (value.kind === 'aggregate') {
    const offsetOf = (index: number): number =>
      index < value.elements.length ? elementOf(type, index)!.offset : type.size;
    return value.elements.flatMap((element, index) => [
      ...piecesOf(element),
      ...zeros(offsetOf(index + 1) - offsetOf(index) - element.type.size),
    ]);
  }
  if (value.kind === 'cast' && value.opcode === 'inttoptr') return piecesOf(value.value);
  if (!('bits' in type)) return [['ptr', withWidenedSteps(text)], ...zeros(4)];
  if (type.size !== 8 || !text.includes('ptrtoint')) return [[scalarName(type, text), text]];
  return [['i32', withWidenedSteps(text).replace(/\bi64\b/g, 'i32')], ...zeros(4)];
}

/** The line of a global variable, written again as plain bytes if it holds an address. */
export function widenedGlobal(module: LlvmModule, name: string): string {
  const line = module.lines[module.globalLines.get(name)!];
  const rest = line.slice(name.length);
  if (name.startsWith('@llvm.') || !/\bptr\b|%/.test(rest)) return line;
  const { type, initializer, alignment } = module.global(name)!;
  if (!holdsPointer(type) && (initializer?.kind === 'bytes' || !rest.includes('ptrtoint'))) return line;
  const head = name + /^.*? (global|constant) /.exec(rest)![0];
  const pieces = initializer ? piecesOf(initializer) : zeros(type.size);
  const value = initializer ? ` <{ ${pieces.map((piece) => piece.join(' ')).join(', ')} }>` : '';
  return `${head}<{ ${pieces.map(([each]) => each).join(', ')} }>${value}, align ${alignment}`;
}
