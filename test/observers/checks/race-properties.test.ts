import assert from 'node:assert/strict';
import { ListMemory } from '../../../runtime/observers/checks/races/access-lists';
import { ClockDetector } from '../../../runtime/observers/checks/races/clock-detector';
import { EpochDetector, EpochMemory } from '../../../runtime/observers/checks/races/epoch-detector';
import type { Race, RaceDetector } from '../../../runtime/observers/checks/races/race';
import { Event, type LaunchView } from '../../../runtime/run/kernel-events';
import { MEMORY_ORDERS, MEMORY_SCOPES } from '../../../runtime/compiler/kernel/ir';
import { Random, seeds } from '../../support/random';
import { type Access, type Order, RaceOracle, type Scope } from './race-oracle';

const SITES = [
  { kind: 'read' },
  { kind: 'write' },
  { kind: 'barrier', scope: 'work-group' },
  { kind: 'barrier', scope: 'sub-group' },
  { kind: 'fence' },
  { kind: 'atomic', operation: 'load', size: 4 },
  { kind: 'atomic', operation: 'store', size: 4 },
  { kind: 'atomic', operation: 'add', size: 4 },
];
const [READ, WRITE, BARRIER, SUB_GROUP_BARRIER, FENCE, LOAD, STORE, ADD] = SITES.keys();
const SUB_GROUP_SIZE = 2;
const ORDERS: Record<number, Order[]> = {
  [LOAD]: ['relaxed', 'acquire', 'seq_cst'],
  [STORE]: ['relaxed', 'release', 'seq_cst'],
  [ADD]: [...MEMORY_ORDERS],
};

/** The atomics on one address all draw from one row. */
const SCOPES: Scope[][] = [['device'], ['device', 'system'], ['work_group'], ['sub_group']];

interface Features {
  /** The sites to draw from. One that is listed twice comes twice as often. */
  sites: number[];
  fences: number[];
  /** Groups take turns, as when one spins. */
  interleaved?: boolean;
}

type NewDetector = (view: LaunchView, onRace: (race: Race) => void) => RaceDetector;

const encode = (order: Order, scope: Scope) => MEMORY_ORDERS.indexOf(order) | (MEMORY_SCOPES.indexOf(scope) << 4);

/**
 * Feeds a detector a random launch, leaving out most accesses that would race, so that long silent histories arise.
 * It must be silent up to the first race, and report that one against a true rival. Returns whether there was one.
 */
function checkLaunch(random: Random, features: Features, regions: object[], newDetector: NewDetector): boolean {
  const groupSize = 2 + random.below(4);
  const view = {
    launch: { globalRange: [groupSize], localRange: [groupSize], subGroupSize: SUB_GROUP_SIZE },
    sites: SITES,
    regions,
    mayWrite: () => true,
  } as unknown as LaunchView;
  const races: Race[] = [];
  const detector = newDetector(view, (race) => races.push(race));
  const oracle = new RaceOracle(SUB_GROUP_SIZE);
  const sizes = random.pick([[4], [4, 4, 8], [1, 2, 4, 8, 3]]);
  const scopes = [0, 1].map(() => random.pick(SCOPES));
  const words: number[] = [];
  let group = 0;
  const flush = () => detector.observe({ group, words: Uint32Array.from(words), length: words.splice(0).length });

  for (let step = 0; step < 150; step++) {
    if (random.below(25) === 0) {
      flush();
      if (features.interleaved) (detector as ClockDetector).setGroupAside(group);
      group = features.interleaved ? random.below(3) : group + 1 + random.below(2);
    }
    const [site, item] = [random.pick(features.sites), random.below(groupSize)];
    if (site === BARRIER || site === SUB_GROUP_BARRIER) {
      const first = site === BARRIER ? 0 : item - (item % SUB_GROUP_SIZE);
      const count = site === BARRIER ? groupSize : Math.min(SUB_GROUP_SIZE, groupSize - first);
      const fence = random.pick(features.fences);
      oracle.barrier(group, first, count, fence);
      words.push(site, first, count, fence);
      continue;
    }
    if (site === FENCE) {
      const [order, scope] = [random.pick(MEMORY_ORDERS), random.pick(['work_group', 'device'] as const)];
      oracle.fence(group, item, order, scope);
      words.push(site, item, 0, encode(order, scope));
      continue;
    }
    const isAtomic = site >= LOAD;
    const region = features.interleaved ? 0 : random.below(2);
    const size = isAtomic ? 4 : random.pick(sizes);
    const offset = isAtomic ? 4 * random.below(2) : size * random.below(Math.floor(32 / size));
    const scope = random.pick(scopes[offset >> 2] ?? scopes[0]);
    const access: Access = {
      group,
      item,
      local: region === 1,
      address: view.regions[region].address + offset,
      size,
      writes: site !== READ && site !== LOAD,
      atomic: isAtomic ? { order: random.pick(ORDERS[site]), scope, reads: site !== STORE } : undefined,
    };
    const rivals = oracle.rivalsOf(access);
    if (rivals.length > 0 && random.below(40) > 0) continue;
    if (rivals.length > 0 || random.below(8) === 0) flush();
    assert.deepEqual(races, [], 'a false alarm');
    const detail = access.atomic ? encode(access.atomic.order, scope) | (access.writes ? Event.Wrote : 0) : size;
    words.push(site, (region << Event.ItemBits) | item, access.address, detail);
    oracle.perform(access);
    if (rivals.length === 0) continue;
    flush();
    assert.equal(races.length, 1, 'a miss');
    const [{ earlier, later, address }] = races as Race[];
    assert.deepEqual(later, { site, group, item });
    const isReported = (rival: Access) =>
      rival.group === earlier.group &&
      rival.item === earlier.item &&
      rival.address <= address &&
      address < rival.address + rival.size;
    assert.ok(rivals.some(isReported), 'the wrong rival');
    return true;
  }
  flush();
  assert.deepEqual(races, [], 'a false alarm');
  return false;
}

/** Each seed runs several launches on the same memory, so that what one leaves in the shadow meets the next. */
function checkSeeds(features: Features, newRun: () => NewDetector): void {
  const outcomes: boolean[] = [];
  for (const seed of seeds(300)) {
    const [random, newDetector] = [new Random(seed), newRun()];
    const regions = [
      { kind: 'usm-device', address: 0x9000_0040, size: 32 },
      { kind: 'local', address: 4096, size: 32 },
    ];
    try {
      for (let launch = 0; launch < 3; launch++) outcomes.push(checkLaunch(random, features, regions, newDetector));
    } catch (error) {
      throw new Error(`seed ${seed}: ${(error as Error).message}`, { cause: error });
    }
  }
  if (outcomes.length < 100) return;
  const racy = outcomes.filter(Boolean).length / outcomes.length;
  assert.ok(racy > 0.1 && racy < 0.9, `${racy} of the launches race, so one verdict is hardly tested`);
}

describe('race detectors, against a brute-force oracle', () => {
  const accesses = [READ, READ, READ, READ, WRITE, WRITE, WRITE];
  const atomics = [
    ...accesses,
    ...accesses,
    LOAD,
    LOAD,
    STORE,
    ADD,
    ADD,
    ADD,
    FENCE,
    FENCE,
    BARRIER,
    SUB_GROUP_BARRIER,
  ];
  const epochs = (): NewDetector => {
    const memory = new EpochMemory();
    return (view, onRace) => new EpochDetector(view, memory, onRace);
  };
  const clocks = (): NewDetector => {
    const memory = new ListMemory();
    return (view, onRace) => new ClockDetector(view, memory, onRace);
  };

  it('epochs follow work-group barriers and their fence spaces', () => {
    checkSeeds({ sites: [...accesses, BARRIER], fences: [0, 1, 2, 3, 3] }, epochs);
  });

  it('clocks follow work-group and sub-group barriers and their fence spaces', () => {
    checkSeeds(
      { sites: [...accesses, ...accesses, BARRIER, SUB_GROUP_BARRIER, SUB_GROUP_BARRIER], fences: [0, 1, 2, 3, 3] },
      clocks,
    );
  });

  it('clocks follow atomics, fences and scopes', () => {
    checkSeeds({ sites: atomics, fences: [0, 3, 3] }, clocks);
  });

  it('clocks follow groups that take turns', () => {
    checkSeeds({ sites: atomics, fences: [3], interleaved: true }, clocks);
  });
});
