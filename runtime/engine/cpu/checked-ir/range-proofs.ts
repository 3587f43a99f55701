// Shows from the ranges of their operands that checks of arithmetic cannot fail: in any launch, or in those seen so far.
import { viewOf } from '../../../base/bytes';
import { type Block, type Instruction, type KernelFunction, type Leaf, typeOf } from '../../../compiler/kernel/ir';
import { groupRange, type Launch, product } from '../../../compiler/kernel/launch';
import { BITS_OF, readScalar } from '../../../compiler/kernel/operators';
import {
  everything,
  exactOrEverything,
  type Interval,
  isWithin,
  readAs,
  resultOf,
  union,
} from '../../../compiler/kernel/passes/intervals';
import { Ranges } from '../../../compiler/kernel/passes/ranges';

type Check = Instruction & { kind: 'check' };

/** Doubles are not exact near the limits of 64 bits, so an interval has to keep clear of those. */
const SURELY_FITS: Readonly<Record<number, Interval>> = { 32: everything(32), 64: everything(62) };

/** Nothing is known of what memory holds. */
function mayBeProved({ check, operands }: Check): boolean {
  return (check.kind === 'overflow' || check.kind === 'shift') && operands.every(({ kind }) => kind !== 'load');
}

function cannotFail({ check, operands }: Check, block: Block, ranges: Ranges): boolean {
  const [left, right] = operands.map((each) => readAs(ranges.at(each, block), BITS_OF[typeOf(each)], true));
  if (check.kind !== 'overflow') return check.kind === 'shift' && isWithin(left, [0, check.bits - 1]);
  const { operator, bits } = check;
  const avoidsLeast = left[0] > SURELY_FITS[bits][0];
  if (operator === 'abs') return avoidsLeast;
  if (operator === 'sdiv' || operator === 'srem') return avoidsLeast || right[0] > -1 || right[1] < -1;
  return isWithin(resultOf(operator, left, right, bits)!, SURELY_FITS[bits]);
}

/** The largest value that a leaf has in a launch, or the least if that is negative. */
function extremeOf(leaf: Leaf, launch: Launch): number | undefined {
  if (leaf.kind === 'argument') return Number(readScalar(viewOf(launch.closure), leaf.offset, typeOf(leaf)));
  if (leaf.kind !== 'query') return undefined;
  const { query, dimension } = leaf;
  if (query === 'local-linear-id') return product(launch.localRange) - 1;
  if (query === 'sub-group-size') return launch.subGroupSize;
  if (query === 'global-offset') return launch.globalOffset[dimension] ?? 0;
  const range =
    query === 'global-range' ? launch.globalRange : query.startsWith('local') ? launch.localRange : groupRange(launch);
  return (range[dimension] ?? 1) - Number(query.endsWith('-id'));
}

/** From 0 to the next power of two, so that one proof serves many launches. */
function around(extreme: number): Interval {
  const size = 2 ** Math.ceil(Math.log2(Math.abs(extreme)));
  return extreme < 0 ? [-size, 0] : [0, size];
}

export class RangeProofs {
  private always?: Ranges;
  private readonly open = new Map<number, { readonly check: Check; readonly block: Block }>();
  /** They only ever widen, so that a kernel does not need a new module for each launch. */
  private readonly bounds = new Map<Leaf, Interval>();
  private proved?: number[];

  constructor(private readonly kernel: KernelFunction) {}

  holdsAlways(check: Check, block: Block): boolean {
    return mayBeProved(check) && cannotFail(check, block, (this.always ??= new Ranges(this.kernel, () => undefined)));
  }

  /** Says which callout a check has become. */
  add(callout: number, check: Check, block: Block): void {
    if (mayBeProved(check)) this.open.set(callout, { check, block });
  }

  /** The callouts that this launch cannot make. */
  holdingIn(launch: Launch): readonly number[] {
    if (this.open.size === 0) return [];
    const fits = ([leaf, bound]: [Leaf, Interval]): boolean => isWithin(around(extremeOf(leaf, launch)!), bound);
    if (this.proved && [...this.bounds].every(fits)) return this.proved;
    const ranges = new Ranges(this.kernel, (leaf) => {
      const extreme = extremeOf(leaf, launch);
      if (extreme === undefined) return undefined;
      const bound = union(around(extreme), this.bounds.get(leaf) ?? [0, 0]);
      this.bounds.set(leaf, bound);
      return exactOrEverything(bound, BITS_OF[typeOf(leaf)]);
    });
    const open = [...this.open];
    return (this.proved = open.flatMap(([callout, { check, block }]) =>
      cannotFail(check, block, ranges) ? [callout] : [],
    ));
  }
}
