import type { Finding, FindingCode } from './findings/finding';
import type { FindingLog } from './findings/finding-log';
import type { HostProcess } from './host/host-process';
import type { KernelCatalogue } from './kernel/catalogue';
import type { AllocationTable } from './memory/allocation-table';
import type { Observers } from './observers';

/** `compare` runs each kernel on both devices and reports the first difference. */
export type DeviceChoice = 'cpu' | 'webgpu' | 'compare';

export interface RunSettings {
  device: DeviceChoice;
  readonly disabledChecks: readonly FindingCode[];
  /** Which launches on the CPU are checked: all, each kernel's first, or none. */
  readonly checkedLaunches: 'all' | 'first' | 'none';
  /** `interpreter` keeps kernels off the compiled tier. */
  readonly tier: 'auto' | 'interpreter';
  /** Count each line's accesses and branches. */
  readonly profile: boolean;
  /** For an exercise's verdict: `watched` reports which SYCL features the program used; `idle` runs no kernel. */
  readonly trial?: 'watched' | 'idle';
  readonly environment: Readonly<Record<string, string | undefined>>;
}

/** One launch, as the report lists it. */
export interface KernelRecord {
  readonly name: string;
  readonly device: 'cpu' | 'webgpu';
  readonly ms: number;
  readonly fallback?: string;
}

/** What a run tells the person who started it. */
export interface RunOutput {
  stdout(bytes: Uint8Array): void;
  /** A remark of ours that is no finding, such as why a kernel fell back to the CPU. */
  note(message: string): void;
  /** Shown as the compiler's warnings are, once for each line. It does not change the outcome. */
  warn(warning: Finding): void;
  /** How far a long kernel has come, from 0 to 1. */
  progress(kernel: string, fraction: number): void;
  kernelRan(record: KernelRecord): void;
  /** Adds a field to the report. */
  addToReport(field: string, value: unknown): void;
}

/** The parts that every piece of a running program shares. All of it lives on the program's worker thread. */
export interface Run {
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
