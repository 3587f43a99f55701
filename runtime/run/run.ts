import type { Sources } from '../base/sources';
import type { Platform } from '../platform/platform';
import { EXTRA_CHECKS, type FindingCode } from '../findings/finding';
import type { FindingLog } from '../findings/finding-log';
import type { HostProcess } from './host-process';
import type { KernelCatalogue } from '../compiler/kernel/catalogue';
import type { AllocationTable } from './allocation-table';
import type { ModelName } from './device-models';
import type { ScheduleName } from './schedules';
import type { DeviceChoice } from './devices';
import type { Observers } from './observers';

export const CHECKED_LAUNCHES = ['all', 'first', 'none'] as const;
export const TIERS = ['auto', 'interpreter'] as const;

export interface RunSettings {
  device: DeviceChoice;
  readonly disabledChecks: readonly FindingCode[];
  /** Those of `EXTRA_CHECKS` that are on. */
  enabledChecks: readonly FindingCode[];
  /** Which launches on the CPU are checked: all, each kernel's first, or none. */
  readonly checkedLaunches: (typeof CHECKED_LAUNCHES)[number];
  /** `interpreter` keeps kernels off the compiled tier. */
  readonly tier: (typeof TIERS)[number];
  /** The device that queries answer for, and whose limits hold. */
  readonly like?: ModelName;
  readonly schedule?: ScheduleName;
  /** Try each model and schedule, or only those that are named here, and report the verdicts. */
  readonly portability?: boolean;
  /** Gives every kernel that requires no size sub-groups of this one, whatever the queries say. */
  readonly subGroupSize?: number;
  /** Profiling times follow from the commands' ids, so that runs can be compared. */
  readonly countedTime?: boolean;
  /** Count each line's accesses and branches. */
  readonly profile: boolean;
  /** Report which SYCL features the program used. */
  readonly listFeatures?: boolean;
  /** Launch no kernel, to see how much of the output the host makes alone. */
  readonly skipKernels?: boolean;
  readonly environment: Readonly<Record<string, string | undefined>>;
}

export function isCheckOn({ disabledChecks, enabledChecks }: RunSettings, code: FindingCode): boolean {
  return !disabledChecks.includes(code) && (enabledChecks.includes(code) || !EXTRA_CHECKS.includes(code));
}

/** One launch, as the report lists it. */
export interface KernelRecord {
  readonly name: string;
  readonly device: 'cpu' | 'webgpu';
  readonly ms: number;
  /** A launch that ran on both devices has two records, which agree in this. */
  readonly checked: boolean;
  readonly fallback?: string;
}

/** What the parts of a run add to its report. Observers lie above this file, so each declares its own field here. */
export interface ReportFields {
  readonly adapter: { readonly name: string; readonly software: boolean };
  readonly wgsl: string;
}

/** What a run tells the person who started it. */
export interface RunOutput {
  stdout(bytes: Uint8Array): void;
  /** A remark of ours that is no finding, such as why a kernel fell back to the CPU. */
  note(message: string): void;
  /** How far a long kernel has come, from 0 to 1. */
  progress(kernel: string, fraction: number): void;
  kernelRan(record: KernelRecord): void;
  addToReport(fields: Partial<ReportFields>): void;
}

/** The parts that every piece of a running program shares. All of it lives on the program's worker thread. */
export interface Run {
  readonly platform: Platform;
  readonly sources: Sources;
  readonly settings: RunSettings;
  readonly host: HostProcess;
  readonly kernels: KernelCatalogue;
  readonly allocations: AllocationTable;
  readonly observers: Observers;
  readonly findings: FindingLog;
  readonly output: RunOutput;
}

/** Thrown through the program's frames when it cannot go on. A finding has already said why. */
export class ProgramStop extends Error {}
