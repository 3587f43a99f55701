// For checks that forbid a kernel some memory. They ask for its accesses, so correct kernels pay nothing.
import type { Allocation } from '../../../base/allocation';
import type { Position } from '../../../compiler/kernel/ir';
import type { ByteRange } from '../../../run/command';
import { type AccessBatch, Event, type LaunchView } from '../../../run/kernel-events';
import { overlap } from '../byte-ranges';

export interface KernelAccess extends ByteRange {
  readonly allocation: Allocation;
  readonly verb: 'reads' | 'writes' | 'uses';
  readonly position?: Position;
  readonly group: number;
  readonly item: number;
}

const VERBS = { read: 'reads', write: 'writes', atomic: 'uses' } as const;

/** The batch's first access to these bytes of the allocation. */
export function firstAccess(
  { sites, regions }: LaunchView,
  { group, words, length }: AccessBatch,
  allocation: Allocation,
  bytes: ByteRange,
): KernelAccess | undefined {
  const region = regions.indexOf(allocation);
  for (let index = 0; region >= 0 && index < length; index += Event.Words) {
    if (words[index + 1] >>> Event.ItemBits !== region) continue;
    const site = sites[words[index]];
    if (site.kind !== 'read' && site.kind !== 'write' && site.kind !== 'atomic') continue;
    const [address, size] = [words[index + 2], site.kind === 'atomic' ? site.size : words[index + 3]];
    if (size === 0 || !overlap({ address, size }, bytes)) continue;
    const item = words[index + 1] & Event.ItemMask;
    return { allocation, address, size, verb: VERBS[site.kind], position: site.position, group, item };
  }
  return undefined;
}
