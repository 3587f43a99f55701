import { DEVICE_LIMITS } from '../../compiler/abi/device-limits';
import type { Kernel } from '../../compiler/kernel/kernel';
import { product, type Launch } from '../../compiler/kernel/launch';
import { showRange, SyclError } from './sycl-error';

// WebGPU guarantees 256 invocations to a group, and 64 along its last axis, which SYCL's first dimension maps to.
const LARGE_GROUP = 256;
const MAX_OUTER_EXTENT = 64;
/** A small range gets groups that a person can take in at a breakpoint. */
const SMALL_GROUP = 64;
const SMALL_RANGE = 4096;

/** Work-groups that tile a plain range, as nearly square as it allows. They need not divide it. */
export function chooseLocalRange(globalRange: readonly number[]): number[] {
  const limit = product(globalRange) <= SMALL_RANGE ? SMALL_GROUP : LARGE_GROUP;
  const local = globalRange.map(() => 1);
  for (let grew = true; grew;) {
    grew = false;
    for (let dimension = local.length - 1; dimension >= 0; dimension--) {
      const room = Math.floor(limit / (product(local) / local[dimension]));
      const most = dimension === local.length - 1 ? room : Math.min(room, MAX_OUTER_EXTENT);
      const extent = Math.min(2 * local[dimension], globalRange[dimension], most);
      if (extent <= local[dimension]) continue;
      local[dimension] = extent;
      grew = true;
    }
  }
  return local;
}

/** The kernel's required work-group size. Attributes may spell it with more dimensions than it has, as extents of 1. */
function requiredLocalRange({ requiredWorkGroupSize }: Kernel, dimensions: number): readonly number[] | undefined {
  const required = requiredWorkGroupSize && [...requiredWorkGroupSize];
  while (required && required.length > dimensions && required.includes(1)) required.splice(required.indexOf(1), 1);
  return required;
}

function defaultLocalRange(kind: Launch['kind'], range: readonly number[], largest: number): number[] {
  if (kind !== 'hierarchical') return chooseLocalRange(range);
  return range.map((_, dimension) =>
    dimension === range.length - 1 ? Math.min(DEVICE_LIMITS.defaultSubGroupSize, largest) : 1,
  );
}

/** Completes the ranges of a launch, and checks them but for the model's limits. For a hierarchical launch, `range` counts work-groups. */
export function shapeLaunch(
  kernel: Kernel,
  kind: Launch['kind'],
  range: readonly number[],
  offset: readonly number[],
  given: readonly number[] | undefined,
  largestGroup: number,
): Pick<Launch, 'globalRange' | 'localRange'> {
  const required = requiredLocalRange(kernel, range.length);
  const fitting = kind !== 'single-task' && required?.length === range.length ? required : undefined;
  const localRange = given ?? fitting ?? defaultLocalRange(kind, range, largestGroup);
  const globalRange = kind === 'hierarchical' ? range.map((groups, at) => groups * localRange[at]) : range;
  if (product(range) === 0) return { globalRange, localRange: range.map(() => 1) };

  const { maxWorkItems } = DEVICE_LIMITS;
  const refuse = (message: string): never => {
    throw new SyclError('nd_range', message);
  };
  const global = (): string => `the global range ${showRange(globalRange)}`;
  const local = (): string => `the local range ${showRange(localRange)}`;
  if (product(localRange) === 0) refuse(`${local()} is empty, but the global range is not`);
  if (product(globalRange) > maxWorkItems)
    refuse(`${global()} has more than the ${maxWorkItems} work-items that the device allows`);
  if (globalRange.some((extent, dimension) => extent + offset[dimension] > maxWorkItems)) {
    refuse(`the offset ${showRange(offset)} takes the ids beyond ${maxWorkItems}, which the device does not allow`);
  }
  if (kind === 'nd-range' && globalRange.some((extent, dimension) => extent % localRange[dimension] !== 0)) {
    refuse(`${global()} is not a multiple of ${local()}`);
  }
  if (required && (kind === 'nd-range' || kind === 'hierarchical') && `${required}` !== `${localRange}`) {
    refuse(
      `the local range is ${showRange(localRange)}, but the kernel has reqd_work_group_size ${showRange(required)}`,
    );
  }
  return { globalRange, localRange };
}
