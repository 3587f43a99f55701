// A value's shadow is an `i64`, which is 0 where the value is initialised. Otherwise it says where the value came from:
//
//   bits 0-31    the address that it was read from, or 0 for a variable that never was in memory
//   bits 32-55   the index of its `Origin` in the program, plus one
//   bits 56-63   the first shadow byte at that address
import { pathWithin } from '../../compiler/llvm/source-type';
import { UNSPECIFIED, UNWRITTEN } from '../../base/allocation';
import type { Provenance } from '../../run/kernel-faults';
import type { CpuProgram, Origin } from './checked-ir/program';
import type { Regions } from './regions';

interface Source {
  readonly origin: Origin;
  readonly address: number;
}

/**
 * Traces an uninitialised value back through the variables that it was copied to, so that they are not blamed too.
 * Such a variable's shadow bytes hold a number for the value's origin in place of `UNWRITTEN`.
 */
export class Origins {
  private readonly marks = new Map<Origin, number>();
  private readonly variables = new Map<Origin, Provenance['variable']>();
  /** By mark, then by work-item. */
  private readonly sources: Source[][] = [];

  constructor(private readonly regions: Regions) {}

  /** The shadow byte for a variable that is given the value with this shadow. */
  markFor(program: CpuProgram, item: number, shadow: bigint): number {
    const source = this.sourceOf(program, item, shadow);
    const mark = this.marks.get(source.origin) ?? this.marks.size + 1;
    if (mark >= UNSPECIFIED.first) return UNWRITTEN;
    this.marks.set(source.origin, mark);
    (this.sources[mark] ??= [])[item] = source;
    return mark;
  }

  describe(program: CpuProgram, item: number, shadow: bigint): Provenance {
    const byte = Number(BigInt.asUintN(8, shadow >> 56n));
    if (byte >= UNSPECIFIED.first && byte !== UNWRITTEN) return { shadow: byte };
    const { origin, address } = this.sourceOf(program, item, shadow);
    if (address !== 0) return { readAt: origin.readAt, address, allocation: this.regions.find(address) };
    if (!this.variables.has(origin)) this.variables.set(origin, describeVariable(origin));
    return { variable: this.variables.get(origin) };
  }

  private sourceOf(program: CpuProgram, item: number, shadow: bigint): Source {
    const high = Number(BigInt.asUintN(32, shadow >> 32n));
    const address = Number(BigInt.asUintN(32, shadow));
    const marked: Source | undefined = this.sources[high >>> 24]?.[item];
    const copied = marked && this.regions.find(address)?.kind === 'private' ? marked : undefined;
    return copied ?? { origin: program.origins[(high & 0xffffff) - 1], address };
  }
}

function describeVariable({ variable, offset = 0 }: Origin): Provenance['variable'] {
  if (!variable?.name) return undefined;
  return {
    name: variable.name + (variable.type ? pathWithin(variable.type, offset, 1) : ''),
    declaredAt: variable.declaredAt,
  };
}
