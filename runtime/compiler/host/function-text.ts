import type { Operand } from '../llvm/operands';
import type { LlvmType } from '../llvm/types';
import { type SupportCall, supportSymbol } from './support-calls';

/** The IR of one instrumented function, as it is written. */
export class FunctionText {
  readonly lines: string[] = [];
  private temporaries = 0;

  add(...lines: string[]): void {
    this.lines.push(...lines);
  }

  /** Adds an instruction, and returns the name of its result. */
  readonly compute = (expression: string): string => {
    const name = `%scope.${this.temporaries++}`;
    this.add(`${name} = ${expression}`);
    return name;
  };

  /** The IR has no plain copy, but a cast to the same type costs nothing. */
  copy(result: string, { type, text }: Operand): void {
    this.add(`${result} = bitcast ${typeText(type)} ${text} to ${typeText(type)}`);
  }

  call(name: SupportCall, operands: string): void {
    this.add(`call void @${supportSymbol(name)}(${operands})`);
  }

  /** An integer as an `i64`. */
  wide({ type, text }: Operand): string {
    if (type.kind !== 'integer') return '0';
    return type.bits === 64 ? text : this.compute(`${type.bits > 64 ? 'trunc' : 'zext'} i${type.bits} ${text} to i64`);
  }
}

/** Of an integer, a pointer, a `float` or a `double`. */
export function typeText(type: LlvmType): string {
  if (type.kind === 'integer') return `i${type.bits}`;
  return type.kind === 'pointer' ? 'ptr' : type.size === 4 ? 'float' : 'double';
}
