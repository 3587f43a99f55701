import type { SourceLocation } from '../base/source-location';

/** Every finding code, with its usual severity and whether the user can switch its check off. */
export const FINDING_CODES = {
  'compile-error': { severity: 'error', optional: false },
  'kernel-restriction': { severity: 'error', optional: false },
  unsupported: { severity: 'error', optional: false },
  'data-race': { severity: 'error', optional: true },
  'barrier-divergence': { severity: 'error', optional: false },
  'out-of-bounds': { severity: 'error', optional: true },
  'use-after-free': { severity: 'error', optional: true },
  'invalid-free': { severity: 'error', optional: true },
  'uninitialized-read': { severity: 'error', optional: true },
  'missing-dependency': { severity: 'error', optional: true },
  'missing-wait': { severity: 'error', optional: true },
  'host-access-to-device-memory': { severity: 'error', optional: true },
  'device-access-to-host-memory': { severity: 'error', optional: true },
  'buffer-owned-memory': { severity: 'error', optional: true },
  deadlock: { severity: 'error', optional: false },
  'division-by-zero': { severity: 'error', optional: true },
  'wrong-address-space': { severity: 'error', optional: true },
  'misaligned-access': { severity: 'error', optional: true },
  'non-uniform-argument': { severity: 'error', optional: true },
  'integer-overflow': { severity: 'error', optional: true },
  'invalid-shift': { severity: 'error', optional: true },
  'invalid-argument': { severity: 'error', optional: true },
  'wrong-context': { severity: 'error', optional: true },
  'non-finite': { severity: 'error', optional: true },
  'invalid-conversion': { severity: 'warning', optional: true },
  'wrong-identity': { severity: 'warning', optional: true },
  'read-only-write': { severity: 'warning', optional: true },
  'overlapping-copy': { severity: 'warning', optional: true },
  leak: { severity: 'warning', optional: true },
  'assertion-failed': { severity: 'error', optional: false },
  crash: { severity: 'error', optional: false },
  'device-error': { severity: 'error', optional: false },
  'not-portable': { severity: 'error', optional: false },
  'device-mismatch': { severity: 'error', optional: false },
} as const;

export type FindingCode = keyof typeof FINDING_CODES;

export const OPTIONAL_CHECKS = (Object.keys(FINDING_CODES) as FindingCode[]).filter(
  (code) => FINDING_CODES[code].optional,
);

/** Off unless the user asks for them, because correct programs may do what they look for. */
export const EXTRA_CHECKS: readonly FindingCode[] = ['non-finite'];

export interface QuotedLocation extends SourceLocation {
  /** The line as it was built, added when the finding leaves the worker. A very long one is cut after the column. */
  readonly sourceLine?: string;
}

export interface RelatedLocation extends QuotedLocation {
  readonly message: string;
}

export interface Finding extends QuotedLocation {
  readonly code: FindingCode;
  readonly severity: 'error' | 'warning';
  readonly message: string;
  readonly related: readonly RelatedLocation[];
  /** The likely mend. */
  readonly hint?: string;
  /** How many times the mistake was made. */
  readonly count?: number;
  /** The global id of the first work-item that made it. */
  readonly workItem?: readonly number[];
  /** The launch in which it was first made: the kernel's name, and which of its launches, from 1. */
  readonly launch?: { readonly kernel: string; readonly number: number };
  /** The device model and the schedule under which it was found, unless they are the default. */
  readonly model?: string;
  readonly schedule?: string;
  /** For a `compile-error` that compiling alone does not show: the later stage that does. */
  readonly stage?: 'link';
}
