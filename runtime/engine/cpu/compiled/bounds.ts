import { getOrAdd } from '../../../base/maps';
import type { WasmFunction } from '../../../base/wasm-writer';
import { type Operand, type Operation, recordOf } from '../checked-ir/program';
import { REGION } from '../control-block';
import { ITEM } from './parameters';

export type Guard = Operation & { kind: 'guard' };
type Push = (operand: Operand) => WasmFunction;

/** Pushes a field of a region record. */
export function pushField(code: WasmFunction, push: Push, region: Operand, offset: number): WasmFunction {
  const record = recordOf(region);
  return record === undefined ? push(region).load('i32', offset) : code.i32(0).load('i32', record + offset);
}

/** Emits the tests of whether an access leaves its region. They look at all 64 bits of its address. */
export class BoundsWriter {
  /** Locals: an access is within bounds if it starts less than `limit` bytes after `base`. */
  private readonly preloaded = new Map<string | undefined, { base: number; limit: number }>();
  private readonly distance: number;

  constructor(
    private readonly code: WasmFunction,
    private readonly push: Push,
    /** The region records that never describe a private variable. */
    private readonly unstrided: ReadonlySet<number | undefined>,
  ) {
    this.distance = code.local('i64');
  }

  /** Works out here what the guards among these operations can share for as long as the function runs. */
  preload(operations: readonly Operation[]): void {
    const { code } = this;
    const bases = new Map<number | undefined, number>();
    for (const guard of operations.filter((each) => each.kind === 'guard')) {
      const key = this.keyOf(guard);
      if (key === undefined || this.preloaded.has(key)) continue;
      const [, size, region] = guard.operands;
      const base = getOrAdd(bases, recordOf(region), () => {
        const local = code.local('i64');
        this.field(region, REGION.base).op('i64.extend_i32_u').set(local);
        return local;
      });
      const limit = code.local('i64');
      this.pushRoom(guard);
      this.push(size).op('i64.extend_i32_u').op('i64.sub').constant('i64', 1).op('i64.add').op('local.tee', limit);
      code.constant('i64', 0).get(limit).constant('i64', 0).op('i64.gt_s').op('select').set(limit);
      this.preloaded.set(key, { base, limit });
    }
  }

  /** Leaves on the stack whether the access is out of bounds. */
  test(guard: Guard): void {
    const { code, push, distance } = this;
    const [address, size, region] = guard.operands;
    const bounds = this.preloaded.get(this.keyOf(guard));
    push(address);
    if (bounds) return void code.get(bounds.base).op('i64.sub').get(bounds.limit).op('i64.ge_u');
    this.field(region, REGION.base);
    this.field(region, REGION.stride).get(ITEM).op('i32.mul').op('i32.add');
    code.op('i64.extend_i32_u').op('i64.sub').op('local.tee', distance);
    push(size).op('i64.extend_i32_u').op('i64.add');
    // An access that starts before the region counts as ending far beyond it.
    code.get(distance).constant('i64', 63).op('i64.shr_s').op('i64.or');
    this.pushRoom(guard).op('i64.gt_u');
  }

  /** Nothing for a guard whose region or size can differ from one time to the next. */
  private keyOf({ operands: [, size, region], write }: Guard): string | undefined {
    const record = recordOf(region);
    return size.kind === 'constant' && this.unstrided.has(record) ? `${record} ${size.value} ${write}` : undefined;
  }

  private pushRoom({ operands, write }: Guard): WasmFunction {
    return this.field(operands[2], write ? REGION.writableSize : REGION.size).op('i64.extend_i32_u');
  }

  private field(region: Operand, offset: number): WasmFunction {
    return pushField(this.code, this.push, region, offset);
  }
}
