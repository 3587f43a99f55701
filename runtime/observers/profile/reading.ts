// A profile in words, for the terminal and the view alike.
import { counted, grouped } from '../../base/count-text';
import { addLine, emptyLine, type KernelProfile, type LineProfile, type Traffic } from './profile';

export const DISCLAIMER = 'These are counts from a run on the CPU, not GPU timings. They model a typical GPU.';

export const TERMS: readonly (readonly [term: string, meaning: string])[] = [
  ['Sub-group', 'Adjacent work-items that a GPU runs together, one instruction at a time.'],
  ['Segment', '32 adjacent bytes of global memory. A GPU moves a whole segment, even for one byte of it.'],
  [
    'Coalesced',
    "A sub-group's accesses lie side by side, and so share segments. At 100% no segment is moved needlessly; at 25%, " +
      'four times as many are moved as would do.',
  ],
  [
    'Bank',
    'Local memory is 32 banks, which hold its 4-byte words in turn. Each serves one word at a time, so in a 4-way ' +
      'conflict four work-items want different words of one bank, and take turns.',
  ],
  ['Divergent', 'The work-items of a sub-group go different ways at a branch, so a GPU runs both ways in turn.'],
];

/** The share of the moved global memory that must be wanted, for accesses to count as coalesced. */
const WELL_COALESCED = 0.75;
/** Fewer turns than this at the banks of local memory cost little. */
const MANY_TURNS = 3;
const OFTEN_DIVERGENT = 0.25;

export interface Cell {
  readonly count: string;
  /** How well it went, such as `25% coalesced`. */
  readonly quality?: string;
  /** The same from 0 to 1, where 1 is best. */
  readonly score?: number;
  /** Present where it went badly: why, and what to try. */
  readonly advice?: string;
}

export interface Column {
  readonly title: string;
  /** Nothing where the line did nothing of this kind. */
  read(line: LineProfile): Cell | undefined;
}

const percent = (share: number): string => `${Math.round(share * 100)}%`;
const times = (ratio: number): string => String(Math.round(ratio * 10) / 10);

export function coalesces({ transfers, fewestTransfers }: Traffic): boolean {
  return fewestTransfers >= transfers * WELL_COALESCED;
}

function globalCell(traffic: Traffic, verb: 'load' | 'store'): Cell | undefined {
  if (traffic.count === 0) return undefined;
  const score = traffic.fewestTransfers / traffic.transfers;
  const advice =
    `Neighbouring work-items ${verb} elements that lie apart, which moves ${times(1 / score)} times the memory ` +
    'that they need. Let the last dimension of the id run along the last index, or regroup in local memory.';
  const quality = `${percent(score)} coalesced`;
  return { count: grouped(traffic.count), quality, score, advice: coalesces(traffic) ? undefined : advice };
}

function localCell({ count, transfers, fewestTransfers }: Traffic, verb: 'load' | 'store'): Cell | undefined {
  if (count === 0) return undefined;
  const turns = transfers / fewestTransfers;
  const advice =
    `Neighbouring work-items ${verb} words that share a bank of local memory, so they take ${times(turns)} turns ` +
    'in place of one. In a tile, a spare element at the end of each row often cures that.';
  const quality = turns < 1.05 ? 'no conflicts' : `${times(turns)}-way conflict`;
  return { count: grouped(count), quality, score: 1 / turns, advice: turns < MANY_TURNS ? undefined : advice };
}

function branchCell({ branches: { count, divergent } }: LineProfile): Cell | undefined {
  if (count === 0) return undefined;
  const share = divergent / count;
  const advice =
    `The work-items of a sub-group go different ways ${grouped(divergent)} of ${grouped(count)} times, and a GPU ` +
    'then runs both ways in turn. That matters where either way is long.';
  const quality = divergent === 0 ? 'uniform' : `${share < 0.01 ? 'under 1%' : percent(share)} divergent`;
  return { count: grouped(count), quality, score: 1 - share, advice: share < OFTEN_DIVERGENT ? undefined : advice };
}

const COLUMNS: readonly Column[] = [
  { title: 'Global loads', read: (line) => globalCell(line.globalLoads, 'load') },
  { title: 'Global stores', read: (line) => globalCell(line.globalStores, 'store') },
  { title: 'Local loads', read: (line) => localCell(line.localLoads, 'load') },
  { title: 'Local stores', read: (line) => localCell(line.localStores, 'store') },
  { title: 'Atomics', read: ({ atomics }) => (atomics > 0 ? { count: grouped(atomics) } : undefined) },
  { title: 'Branches', read: branchCell },
];

/** The columns in which these kernels have anything to show. */
export function columnsFor(kernels: readonly KernelProfile[]): Column[] {
  return COLUMNS.filter((column) => kernels.some(({ lines }) => lines.some((line) => column.read(line))));
}

export function totalOf({ lines }: KernelProfile): LineProfile {
  const total = emptyLine('', 0);
  for (const line of lines) addLine(total, line);
  return total;
}

export function summaryOf(kernel: KernelProfile): string {
  const { launches, workItems, subGroupSize } = kernel;
  const { globalLoads, globalStores } = totalOf(kernel);
  const moved = globalLoads.transfers + globalStores.transfers;
  const needed = globalLoads.fewestTransfers + globalStores.fewestTransfers;
  return (
    `${counted(workItems, 'work-item')} in ${counted(launches, 'launch', 'launches')}, ` +
    `in sub-groups of ${subGroupSize}. Segments of global memory moved: ${grouped(moved)}` +
    (moved > needed ? `, where ${grouped(needed)} would do.` : '.')
  );
}
