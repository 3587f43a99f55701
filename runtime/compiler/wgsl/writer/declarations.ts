// Declares each array.
import { floatLiteral, integer } from '../syntax/expression';
import type { Names } from '../syntax/names';
import { elementOf, isAtomic, isWritten, type ShaderArray, type ShaderArrays } from '../resources/arrays';
import type { Binding } from '../shape';

/** A larger constant is bound as a buffer, since some drivers copy a `const` array to index it. */
const LARGEST_WRITTEN_CONSTANT = 256;

export interface Declarations {
  readonly lines: string[];
  readonly bindings: Binding[];
  readonly workgroupBytes: number;
}

export function arrayTypeOf(array: ShaderArray, length?: string): string {
  const element = isAtomic(array) ? `atomic<${elementOf(array)}>` : elementOf(array);
  const count = array.size === undefined ? length : Math.ceil(array.size / 4) || 1;
  return count ? `array<${element}, ${count}>` : `array<${element}>`;
}

function literalsOf(array: ShaderArray, { buffer }: Uint8Array): string[] | undefined {
  const element = elementOf(array);
  if (element !== 'f32') return [...new Int32Array(buffer)].map((word) => integer(word, element).text);
  const literals = [...new Float32Array(buffer)].map(floatLiteral);
  return literals.every((literal) => literal !== undefined) ? literals : undefined;
}

function wrapped(items: string[]): string[] {
  const rows = Array.from({ length: Math.ceil(items.length / 8) }, (_, row) => items.slice(8 * row, 8 * row + 8));
  return rows.map((row) => `  ${row.join(', ')},`);
}

/** Private arrays are left out where they are members of a work-item's state. */
export function declareArrays(arrays: ShaderArrays, names: Names, withPrivate: boolean): Declarations {
  const lines: string[] = [];
  const bindings: Binding[] = [];
  let workgroupBytes = 0;
  const bind = (array: ShaderArray, binding: Binding): void => {
    const mode = isWritten(array) ? 'read_write' : 'read';
    lines.push(
      `@group(0) @binding(${bindings.push(binding)}) var<storage, ${mode}> ${array.name}: ${arrayTypeOf(array)};`,
    );
  };
  const order = ['storage', 'constant', 'workgroup', 'private'];
  for (const array of arrays.all().sort((a, b) => order.indexOf(a.space) - order.indexOf(b.space))) {
    const { name, space, memory, size = 0, variable } = array;
    if (space === 'storage') {
      const readsFloats = elementOf(array) === 'f32' && array.uses.some(({ writes }) => !writes);
      bind(array, { memory: memory!, written: isWritten(array), readsFloats });
    } else if (space === 'constant') {
      const data = arrays.dataOf(variable!);
      const literals = size <= LARGEST_WRITTEN_CONSTANT ? literalsOf(array, data) : undefined;
      if (literals) lines.push(`const ${name} = ${arrayTypeOf(array)}(`, ...wrapped(literals), ');');
      else bind(array, { data });
    } else if (space === 'workgroup' && array.size === undefined) {
      const length = names.fresh(`${name}_length`);
      lines.push(`override ${length}: u32;`, `var<workgroup> ${name}: ${arrayTypeOf(array, length)};`);
    } else if (space === 'workgroup' || (space === 'private' && withPrivate)) {
      lines.push(`var<${space}> ${name}: ${arrayTypeOf(array)};`);
      if (space === 'workgroup') workgroupBytes += Math.ceil(Math.max(size, 1) / 16) * 16;
    }
  }
  return { lines, bindings, workgroupBytes };
}
