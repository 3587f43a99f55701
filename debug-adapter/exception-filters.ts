import type { DebugProtocol } from '@vscode/debugprotocol';
import { FINDING_CODES, type FindingCode } from '../runtime/findings/finding';

const FILTERS: readonly { filter: string; label: string; codes: readonly FindingCode[]; off?: true }[] = [
  { filter: 'races', label: 'Data races', codes: ['data-race'] },
  {
    filter: 'barriers',
    label: 'Divergent barriers and deadlocks',
    codes: ['barrier-divergence', 'non-uniform-argument', 'deadlock'],
  },
  {
    filter: 'memory',
    label: 'Bad memory accesses',
    codes: [
      'out-of-bounds',
      'use-after-free',
      'invalid-free',
      'host-access-to-device-memory',
      'device-access-to-host-memory',
      'wrong-address-space',
      'misaligned-access',
      'overlapping-copy',
      'read-only-write',
      'wrong-context',
    ],
  },
  {
    filter: 'values',
    label: 'Uninitialized values and division by zero',
    codes: ['uninitialized-read', 'division-by-zero'],
  },
  {
    filter: 'arithmetic',
    label: 'Overflows and invalid arguments',
    codes: ['integer-overflow', 'invalid-shift', 'invalid-conversion', 'invalid-argument', 'wrong-identity'],
  },
  { filter: 'non-finite', label: 'The first NaN or infinity', codes: ['non-finite'], off: true },
  {
    filter: 'ordering',
    label: 'Missing waits and dependencies',
    codes: ['missing-dependency', 'missing-wait', 'buffer-owned-memory'],
  },
  {
    filter: 'crashes',
    label: 'Crashes and failed assertions',
    codes: ['crash', 'assertion-failed', 'unsupported', 'device-error', 'device-mismatch', 'not-portable'],
  },
  { filter: 'leaks', label: 'Leaks', codes: ['leak'], off: true },
];

export const EXCEPTION_FILTERS: DebugProtocol.ExceptionBreakpointsFilter[] = FILTERS.map(
  ({ filter, label, codes, off }) => ({
    filter,
    label,
    description: `Stop at ${codes.join(', ')}`,
    default: !off,
  }),
);

/** A finding's own code serves as a filter too. */
export function codesOfFilters(filters: readonly string[]): FindingCode[] {
  return filters.flatMap((name) =>
    Object.hasOwn(FINDING_CODES, name)
      ? (name as FindingCode)
      : (FILTERS.find(({ filter }) => filter === name)?.codes ?? []),
  );
}
