// Declares the array of each region.
import { floatLiteral, integer } from './expression';
import type { Names } from './names';
import { elementOf, isAtomic, isWritten, type Region, type Regions } from './regions';
import type { Binding } from './shape';

/** A larger constant is bound as a buffer, since some drivers copy a `const` array to index it. */
const LARGEST_WRITTEN_CONSTANT = 256;

export interface Declarations {
  readonly lines: string[];
  readonly bindings: Binding[];
  readonly workgroupBytes: number;
}

export function arrayTypeOf(region: Region, length?: string): string {
  const element = isAtomic(region) ? `atomic<${elementOf(region)}>` : elementOf(region);
  const count = region.size === undefined ? length : Math.ceil(region.size / 4) || 1;
  return count ? `array<${element}, ${count}>` : `array<${element}>`;
}

function literalsOf(region: Region, { buffer }: Uint8Array): string[] | undefined {
  const element = elementOf(region);
  if (element !== 'f32') return [...new Int32Array(buffer)].map((word) => integer(word, element).text);
  const literals = [...new Float32Array(buffer)].map(floatLiteral);
  return literals.every((literal) => literal !== undefined) ? literals : undefined;
}

function wrapped(items: string[]): string[] {
  const rows = Array.from({ length: Math.ceil(items.length / 8) }, (_, row) => items.slice(8 * row, 8 * row + 8));
  return rows.map((row) => `  ${row.join(', ')},`);
}

/** Private arrays are left out where they are members of a work-item's state. */
export function declareRegions(regions: Regions, names: Names, withPrivate: boolean): Declarations {
  const lines: string[] = [];
  const bindings: Binding[] = [];
  let workgroupBytes = 0;
  const bind = (region: Region, binding: Binding): void => {
    const mode = isWritten(region) ? 'read_write' : 'read';
    lines.push(
      `@group(0) @binding(${bindings.push(binding)}) var<storage, ${mode}> ${region.name}: ${arrayTypeOf(region)};`,
    );
  };
  const order = ['storage', 'constant', 'workgroup', 'private'];
  for (const region of regions.all().sort((a, b) => order.indexOf(a.space) - order.indexOf(b.space))) {
    const { name, space, memory, size = 0, variable } = region;
    if (space === 'storage') {
      const readsFloats = elementOf(region) === 'f32' && region.uses.some(({ writes }) => !writes);
      bind(region, { memory: memory!, written: isWritten(region), readsFloats });
    } else if (space === 'constant') {
      const data = regions.dataOf(variable!);
      const literals = size <= LARGEST_WRITTEN_CONSTANT ? literalsOf(region, data) : undefined;
      if (literals) lines.push(`const ${name} = ${arrayTypeOf(region)}(`, ...wrapped(literals), ');');
      else bind(region, { data });
    } else if (space === 'workgroup' && region.size === undefined) {
      const length = names.fresh(`${name}_length`);
      lines.push(`override ${length}: u32;`, `var<workgroup> ${name}: ${arrayTypeOf(region, length)};`);
    } else if (space === 'workgroup' || (space === 'private' && withPrivate)) {
      lines.push(`var<${space}> ${name}: ${arrayTypeOf(region)};`);
      if (space === 'workgroup') workgroupBytes += Math.ceil(Math.max(size, 1) / 16) * 16;
    }
  }
  return { lines, bindings, workgroupBytes };
}
