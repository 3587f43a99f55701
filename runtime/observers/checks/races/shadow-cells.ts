import type { Allocation } from '../../../base/allocation';

const COARSEST_SHIFT = 4;
/** Shadows that the last launch did not use are kept while all cover less memory than this. */
const KEPT_BYTES = 32 << 20;

/**
 * Divides an allocation into cells as large as its accesses allow: every access covers whole cells, so checks are
 * exact to the byte, and an array of `float` costs one cell for each element.
 */
export abstract class ShadowCells {
  /** A cell has `1 << shift` bytes. */
  shift = COARSEST_SHIFT;
  /** An access whose offset or size has one of these bits needs `refine` first. */
  misfit = -1;
  readonly address: number;

  constructor(readonly allocation: Allocation) {
    this.address = allocation.address;
  }

  /** `bits` is an access's offset or-ed with its size. */
  refine(bits: number): void {
    const shift = Math.min(this.shift, 31 - Math.clz32(bits & -bits));
    const parts = 1 << (this.shift - shift);
    this.shift = shift;
    this.misfit = (1 << shift) - 1;
    this.resize(Math.ceil(this.allocation.size / (1 << shift)), parts);
  }

  /** Makes room for `count` cells. Each of the old ones becomes `parts` new ones. */
  protected abstract resize(count: number, parts: number): void;
}

/** Empty cells are left alone, so that the system need not back them with memory. */
export function subdivide<Cells extends Int32Array | Uint16Array>(from: Cells, to: Cells, parts: number): Cells {
  for (let cell = 0; cell < from.length; cell++) {
    if (from[cell] === 0) continue;
    for (let part = cell * parts, end = Math.min(part + parts, to.length); part < end; part++) to[part] = from[cell];
  }
  return to;
}

/** Keeps shadows from launch to launch, so that a small kernel on a large allocation stays cheap. */
export class ShadowCache<Shadow extends ShadowCells> {
  private readonly shadows = new Map<Allocation, Shadow>();
  private readonly used = new Set<Allocation>();
  private bytes = 0;

  obtain(allocation: Allocation, create: () => Shadow): Shadow {
    if (allocation.kind === 'local') return create();
    this.used.add(allocation);
    let shadow = this.shadows.get(allocation);
    if (!shadow) {
      this.shadows.set(allocation, (shadow = create()));
      this.bytes += allocation.size;
    }
    return shadow;
  }

  forget(allocation: Allocation): void {
    if (this.shadows.delete(allocation)) this.bytes -= allocation.size;
  }

  /** Call this after each launch. */
  trim(): void {
    if (this.bytes > KEPT_BYTES) {
      for (const allocation of this.shadows.keys()) if (!this.used.has(allocation)) this.forget(allocation);
    }
    this.used.clear();
  }
}
