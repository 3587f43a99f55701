import { LONG_SIZE, POINTER_SIZE, readUnsigned, writeUnsigned } from '../llvm/data-layout';
import { alignUp } from '../llvm/types';

/** The size of a C++ type that crosses to the runtime. What is not named here is an `int` or an enumeration. */
function sizeOfType(type: string): number {
  if (type.endsWith('*')) return POINTER_SIZE;
  return type === 'size_t' ? LONG_SIZE : type === 'bool' ? 1 : 4;
}

/** The C++ type of each member, with a count if it is an array. */
type Members = Readonly<Record<string, string | readonly [type: string, count: number]>>;

/** A C++ struct of unsigned numbers and pointers, laid out as Clang does. */
export class Struct<M extends Members = Members> {
  readonly fields: readonly { name: string; type: string; count?: number; offset: number; size: number }[];
  readonly size: number;

  constructor(
    readonly name: string,
    members: M,
  ) {
    let end = 0;
    this.fields = Object.entries(members).map(([name, member]) => {
      const [type, count] = typeof member === 'string' ? [member] : member;
      const size = sizeOfType(type);
      const offset = alignUp(end, size);
      end = offset + size * (count ?? 1);
      return { name, type, count, offset, size };
    });
    this.size = alignUp(end, Math.max(...this.fields.map(({ size }) => size)));
  }

  offsetOf(member: keyof M): number {
    return this.fields.find(({ name }) => name === member)!.offset;
  }

  /** Of an array, it reads the first element. */
  read(view: DataView, at: number): Record<keyof M, number> {
    const values: Record<string, number> = {};
    for (const { name, offset, size } of this.fields) values[name] = readUnsigned(view, at + offset, size);
    return values as Record<keyof M, number>;
  }

  write(view: DataView, at: number, values: Record<keyof M, number | readonly number[]>): void {
    for (const { name, offset, size } of this.fields) {
      const elements = [values[name]].flat() as number[];
      elements.forEach((value, index) => writeUnsigned(view, at + offset + size * index, value, size));
    }
  }
}
