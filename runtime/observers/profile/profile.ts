// The report's `profile` field: what each line of each kernel did on the CPU device.

/** A GPU moves global memory in aligned pieces of about this many bytes. */
export const SEGMENT_BYTES = 32;
/** Local memory is dealt out to banks word by word, and a bank serves one word at a time. */
export const BANKS = 32;
export const BANK_BYTES = 4;

export const TRAFFIC_KINDS = ['globalLoads', 'globalStores', 'localLoads', 'localStores'] as const;
export type TrafficKind = (typeof TRAFFIC_KINDS)[number];

export interface Traffic {
  /** Accesses by single work-items. */
  count: number;
  /** What the sub-groups' accesses cost: segments of global memory, or turns at the banks of local memory. */
  transfers: number;
  /** What the same bytes would have cost side by side. */
  fewestTransfers: number;
}

export interface Branches {
  /** How many times a sub-group came to a branch, and how many times its work-items then went different ways. */
  count: number;
  divergent: number;
}

export interface LineProfile extends Record<TrafficKind, Traffic> {
  readonly file: string;
  readonly line: number;
  atomics: number;
  branches: Branches;
}

export interface KernelProfile {
  readonly name: string;
  readonly subGroupSize: number;
  launches: number;
  workItems: number;
  readonly lines: LineProfile[];
}

export function emptyLine(file: string, line: number): LineProfile {
  const none = (): Traffic => ({ count: 0, transfers: 0, fewestTransfers: 0 });
  return {
    file,
    line,
    globalLoads: none(),
    globalStores: none(),
    localLoads: none(),
    localStores: none(),
    atomics: 0,
    branches: { count: 0, divergent: 0 },
  };
}

/** Adds the counts of `part` to `total`. */
export function addLine(total: LineProfile, part: LineProfile): void {
  for (const kind of TRAFFIC_KINDS) {
    total[kind].count += part[kind].count;
    total[kind].transfers += part[kind].transfers;
    total[kind].fewestTransfers += part[kind].fewestTransfers;
  }
  total.atomics += part.atomics;
  total.branches.count += part.branches.count;
  total.branches.divergent += part.branches.divergent;
}
