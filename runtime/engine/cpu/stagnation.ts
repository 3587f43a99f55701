import type { Allocation } from '../../base/allocation';
import { getOrAdd } from '../../base/maps';
import type { Scalar } from '../../base/value-type';
import type { Launch } from '../../compiler/kernel/launch';
import type { Run } from '../../run/run';
import type { Callout } from './checked-ir/program';

/** Memory is looked at only once the loop has run for long enough to make that cheap. */
const BYTES_FOR_EACH_REPEAT = 256;
/** How many repeats are compared with each landmark. */
const COMPARISONS = 8;

type Comparison = Callout & { readonly kind: 'compare-memory' };

interface Sighting {
  readonly group: number;
  readonly landmark: string;
  /** The repeat at which the landmark was last seen again. */
  seenAt?: number;
}

/** For a loop whose variables repeat, and which changes memory that it depends on: whether memory repeats too. */
export class Stagnation {
  private readonly loops = new Map<Comparison, Sighting[]>();

  constructor(
    private readonly run: Pick<Run, 'host' | 'platform'>,
    private readonly launch: Launch,
    private readonly groupSize: number,
    /** The shared memory that the launch may write. */
    private readonly writable: () => readonly Allocation[],
  ) {}

  /** `repeats` counts from 1 each time that the loop is entered. */
  isStuck(loop: Comparison, group: number, item: number, [count, ...values]: readonly Scalar[]): boolean {
    const { company, sizes } = loop;
    const repeats = Number(count) >>> 0;
    const landmarkAt = 2 ** (31 - Math.clz32(repeats));
    if (repeats - landmarkAt > COMPARISONS) return false;
    const memories = this.writable();
    const size = memories.reduce((sum, each) => sum + (each.kind === 'temporary' ? 0 : each.size), 0);
    if (landmarkAt * BYTES_FOR_EACH_REPEAT < size) return false;

    const { bytes } = this.run.host.memory;
    const privates = sizes.map((size, at) => ({ address: Number(values[at]), size }));
    const contents = [...memories, ...privates].map(({ address, size }) => bytes.subarray(address, address + size));
    const state = this.run.platform.digestOf(
      values.map((each) => (Object.is(each, -0) ? '-0' : each)).join(),
      ...contents,
    );
    const sightings = getOrAdd(this.loops, loop, () => []);
    if (repeats === landmarkAt) sightings[item] = { group, landmark: state };
    else if (sightings[item]?.group === group && sightings[item].landmark === state) sightings[item].seenAt = repeats;

    const members = company === 'work-group' ? this.groupSize : company ? this.launch.subGroupSize : 1;
    const first = item - (item % members);
    for (let other = first; other < Math.min(first + members, this.groupSize); other++)
      if (sightings[other]?.seenAt !== repeats) return false;
    return true;
  }
}
