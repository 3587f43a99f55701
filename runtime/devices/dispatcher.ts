import { CpuDevice } from '../cpu/cpu-device';
import type { LaunchDriver } from '../cpu/stepping';
import type { Launch } from '../kernel/launch';
import { type KernelRecord, ProgramStop, type Run } from '../run';
import type { ChannelHandle } from '../session/channel';
import { GpuConnection } from '../webgpu/connection';
import type { GpuFailure } from '../webgpu/protocol';
import { type PreparedLaunch, WebGpuDevice } from '../webgpu/webgpu-device';
import { NeedsCpu } from '../wgsl/obstacles';
import { compareResults } from './comparison';
import { deviceError, mismatch } from './device-findings';

/** Takes a launch for the debugger, which then drives it on the CPU. `reason` is shown if WebGPU was asked for. */
export type LaunchClaim = (launch: Launch) => { readonly driver: LaunchDriver; readonly reason?: string } | undefined;

/**
 * Sends each launch to the device that `run.settings.device` names at that moment.
 * Construct it before any other observer is added: it must bring memory back from the GPU before they look.
 */
export class KernelDispatcher {
  /** Asked before every launch. */
  claim?: LaunchClaim;
  private readonly cpu: CpuDevice;
  private webgpu?: WebGpuDevice;
  private isProfiled = false;
  private lastGpuLaunch?: Launch;
  private readonly noted = new Set<string>();

  constructor(
    private readonly run: Run,
    private readonly gpuChannel: ChannelHandle,
  ) {
    this.cpu = new CpuDevice(run);
    run.observers.add({
      hostAccess: (access) => this.webgpu?.memory.hostAccessed(access),
      freed: (allocation) => this.webgpu?.memory.release(allocation),
      hostWaited: () => this.finish(),
      commandStarted: ({ profiled }) => {
        // A profiled command's times must be its own, so it overlaps with no other.
        this.isProfiled = profiled;
        if (profiled) this.finish();
      },
    });
  }

  launch(launch: Launch): void {
    const { device } = this.run.settings;
    const claimed = this.claim?.(launch);
    if (device === 'cpu') return this.runOnCpu(launch, claimed?.driver);
    const prepared = claimed ? (claimed.reason ?? 'it is being debugged') : this.prepare(launch);
    if (typeof prepared === 'string') {
      if (launch.kernel.location) this.noteOnce(`Kernel ${launch.kernel.name} runs on the CPU because ${prepared}.`);
      this.runOnCpu(launch, claimed?.driver, prepared);
    } else if (device === 'compare') {
      this.runOnBoth(launch, prepared);
    } else {
      prepared.submit((ms) => this.record(launch, { device: 'webgpu', ms }));
      if (this.isProfiled) this.finish();
    }
  }

  /** Waits for the kernels that the GPU still runs, and records them. Call it however the program ended. */
  finish(): void {
    this.webgpu?.gpu.wait();
  }

  /** Brings all of linear memory up to date, for a debugger that is about to show it. */
  fetchAll(): void {
    if (this.webgpu) for (const allocation of this.run.allocations.live()) allocation.remote?.fetch(false);
  }

  /** Gives the reason instead where the launch must run on the CPU. */
  private prepare(launch: Launch): PreparedLaunch | string {
    this.lastGpuLaunch = launch.kernel.location ? launch : this.lastGpuLaunch;
    try {
      return (this.webgpu ??= this.openGpu()).prepare(launch);
    } catch (error) {
      if (error instanceof NeedsCpu) return error.message;
      throw error;
    }
  }

  private openGpu(): WebGpuDevice {
    const gpu = new GpuConnection(this.gpuChannel, (failure) => this.stop(failure));
    const { name, software } = gpu.adapter;
    this.run.output.addToReport('adapter', { name, software });
    if (software) this.noteOnce(`WebGPU runs on a software adapter (${name}), so its times are not those of a GPU.`);
    return new WebGpuDevice(this.run, gpu);
  }

  private stop(failure: GpuFailure): never {
    const location = this.lastGpuLaunch?.kernel.location ?? this.run.host.location();
    this.run.findings.report('device-error', () => deviceError(failure, location));
    throw new ProgramStop();
  }

  private runOnCpu(launch: Launch, driver?: LaunchDriver, fallback?: string): void {
    // The report lists kernels in the order in which they started.
    this.finish();
    const started = performance.now();
    try {
      this.cpu.run(launch, driver);
    } finally {
      this.record(launch, { device: 'cpu', ms: performance.now() - started, ...(fallback && { fallback }) });
    }
  }

  /** The program goes on with the CPU's results, so that one difference does not cause others. */
  private runOnBoth(launch: Launch, prepared: PreparedLaunch): void {
    const results = prepared.tryOut((ms) => this.record(launch, { device: 'webgpu', ms }));
    this.runOnCpu(launch);
    const differences = [...results].flatMap(
      ([allocation, bytes]) => compareResults(this.run, launch, allocation, bytes) ?? [],
    );
    const difference = differences.find(({ rounding }) => !rounding) ?? differences.at(0);
    const { id, name, location } = launch.kernel;
    if (!difference || !location) return;
    const finding = mismatch(name, location, difference, prepared.usesAtomics);
    if (difference.rounding) this.noteOnce(`${finding.message}, which rounding explains.`, `rounding ${id}`);
    else this.run.findings.report(`device-mismatch ${id}`, () => finding);
  }

  private record({ kernel: { name, location } }: Launch, outcome: Omit<KernelRecord, 'name'>): void {
    if (location) this.run.output.kernelRan({ name, ...outcome });
  }

  private noteOnce(message: string, key = message): void {
    if (!this.noted.has(key)) this.run.output.note(message);
    this.noted.add(key);
  }
}
