import { type Leaf, type Position, typeOf, type Value, type ValueType } from '../../../compiler/kernel/ir';
import { isLeaf } from '../../../compiler/kernel/leaves';
import { constant, type Emitter, word } from './emitter';
import type { Placement } from './placement';
import type { Operand } from './program';

export const INITIALIZED = constant('i64', 0);

/** The three things that travel for each value: the value, a pointer's region, and the shadow of one that may be unset. */
export type Part = 'value' | 'region' | 'shadow';

/** Where each part of each SSA value is found in the program. */
export class Companions {
  private readonly known: Record<Part, Map<Value, Operand>> = {
    value: new Map(),
    region: new Map(),
    shadow: new Map(),
  };

  constructor(
    private readonly emitter: Emitter,
    private readonly placement: Placement,
    /** The shadow byte for what this shuffle leaves unspecified. */
    private readonly shadowOfShuffle: (at: Position) => number,
    /** Absent in an unchecked program, which has only values. */
    private readonly maybeUninitialized?: ReadonlySet<Value>,
  ) {}

  partsOf(value: Value): Part[] {
    const parts: Part[] = ['value'];
    if (this.maybeUninitialized && value.type === 'ptr') parts.push('region');
    if (this.maybeUninitialized?.has(value)) parts.push('shadow');
    return parts;
  }

  typeOf(part: Part, value: Value): ValueType {
    if (part !== 'value') return part === 'region' ? 'i32' : 'i64';
    // A checked pointer keeps all its bits, so that no index can wrap around into its allocation.
    return value.type !== 'ptr' ? typeOf(value) : this.maybeUninitialized ? 'i64' : 'i32';
  }

  get(part: Part, value: Value): Operand {
    const known = this.known[part].get(value);
    if (known) return known;
    if (!isLeaf(value)) {
      if (part === 'shadow') return INITIALIZED;
      throw new Error(`A ${value.kind} instruction is used before it has a ${part}.`);
    }
    return this.set(part, value, this.ofLeaf(part, value));
  }

  set(part: Part, value: Value, operand: Operand): Operand {
    this.known[part].set(value, operand);
    return operand;
  }

  private ofLeaf(part: Part, leaf: Leaf): Operand {
    if (part === 'value') return this.placement.operandOf(leaf, this.typeOf(part, leaf));
    if (part === 'region') return word(this.placement.regionOf(leaf));
    if (leaf.kind !== 'undefined') return INITIALIZED;
    const origin = this.emitter.origins.push({ variable: leaf.variable, offset: leaf.offset });
    const byte = leaf.unspecifiedAt ? this.shadowOfShuffle(leaf.unspecifiedAt) : 0;
    return constant('i64', BigInt(origin | (byte << 24)) << 32n);
  }
}
