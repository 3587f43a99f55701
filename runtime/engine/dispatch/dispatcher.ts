import { CpuDevice } from '../cpu/cpu-device';
import type { LaunchDriver } from '../cpu/stepping';
import type { Kernel } from '../../compiler/kernel/kernel';
import type { Launch } from '../../compiler/kernel/launch';
import { type KernelRecord, ProgramStop, type Run } from '../../run/run';
import type { ChannelHandle } from '../../platform/channel';
import { GpuConnection } from '../webgpu/connection';
import type { GpuFailure } from '../../platform/gpu/protocol';
import { type PreparedLaunch, WebGpuDevice } from '../webgpu/webgpu-device';
import { NeedsCpu } from '../../compiler/wgsl/analysis/obstacles';
import { compareResults } from './comparison';
import { deviceError, mismatch } from './device-findings';
import type { LaunchCount, LaunchTally } from './launch-tally';

/** Takes a launch for the debugger, which then drives it on the CPU. `reason` is shown if WebGPU was asked for. */
export type LaunchClaim = (launch: Launch) => { readonly driver: LaunchDriver; readonly reason?: string } | undefined;

/** Sends each launch to the device that `run.settings.device` names at that moment. */
export class KernelDispatcher {
  /** Asked before every launch. */
  claim?: LaunchClaim;
  private readonly cpu: CpuDevice;
  private webgpu?: WebGpuDevice;
  private isProfiled = false;
  private lastGpuLaunch?: Launch;
  /** How often each kernel has been launched on the CPU. */
  private readonly cpuLaunches = new Map<Kernel, number>();
  private readonly noted = new Set<string>();

  constructor(
    private readonly run: Run,
    private readonly gpuChannel: ChannelHandle,
    private readonly tally: LaunchTally,
  ) {
    this.cpu = new CpuDevice(run);
    run.observers.add('memory', {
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
    const { device, skipKernels } = this.run.settings;
    if (skipKernels) return;
    const claimed = this.claim?.(launch);
    const prepared =
      device === 'cpu' ? undefined : claimed ? (claimed.reason ?? 'it is being debugged') : this.prepare(launch);
    this.run.observers.publish('launchAssigned', launch, typeof prepared === 'object' ? device : 'cpu');
    if (typeof prepared !== 'object') {
      const { name, location } = launch.kernel;
      if (prepared && location) this.noteOnce(`Kernel ${name} runs on the CPU because ${prepared}.`);
      this.runOnCpu(launch, claimed?.driver, prepared);
    } else if (device === 'compare') {
      this.runOnBoth(launch, prepared);
    } else {
      this.count(launch, 'webgpu');
      prepared.submit((ms) => this.record(launch, { device: 'webgpu', ms, checked: false }));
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
    const gpu = new GpuConnection(this.run.platform.joinChannel(this.gpuChannel), (failure) => this.stop(failure));
    const { name, software } = gpu.adapter;
    this.run.output.addToReport({ adapter: { name, software } });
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
    const { findings, platform, settings } = this.run;
    const { kernel } = launch;
    const checking = this.checkingOf(kernel);
    const checked = checking === 'checked';
    const number = (this.cpuLaunches.get(kernel) ?? 0) + 1;
    this.cpuLaunches.set(kernel, number);
    this.count(launch, checking);
    findings.launch = kernel.location && { kernel: kernel.name, number };
    const started = platform.now();
    try {
      this.cpu.run(launch, checked || settings.profile, driver);
    } finally {
      findings.launch = undefined;
      this.record(launch, { device: 'cpu', ms: platform.now() - started, checked, ...(fallback && { fallback }) });
    }
  }

  /** How the kernel's next launch on the CPU is checked. A profile needs the checked form of every launch. */
  private checkingOf(kernel: Kernel): LaunchCount {
    const { checkedLaunches, profile } = this.run.settings;
    if (checkedLaunches === 'none') return 'checks-off';
    return checkedLaunches === 'first' && !profile && this.cpuLaunches.has(kernel) ? 'repeat' : 'checked';
  }

  /** The program goes on with the CPU's results, so that one difference does not cause others. */
  private runOnBoth(launch: Launch, prepared: PreparedLaunch): void {
    const checked = this.checkingOf(launch.kernel) === 'checked';
    const results = prepared.tryOut((ms) => this.record(launch, { device: 'webgpu', ms, checked }));
    this.runOnCpu(launch);
    const differences = [...results].flatMap(
      ([allocation, bytes]) => compareResults(this.run, launch, allocation, bytes) ?? [],
    );
    const difference = differences.find(({ rounding }) => !rounding) ?? differences.at(0);
    this.count(launch, difference && !difference.rounding ? 'differed' : 'agreed');
    const { id, name, location } = launch.kernel;
    if (!difference || !location) return;
    const finding = mismatch(name, location, difference, prepared.usesAtomics);
    if (difference.rounding) this.noteOnce(`${finding.message}, which rounding explains.`, `rounding ${id}`);
    else this.run.findings.report(`device-mismatch ${id}`, () => finding);
  }

  /** Our headers' own kernels are not the user's launches. */
  private count({ kernel }: Launch, name: LaunchCount): void {
    if (kernel.location) this.tally.add(name);
  }

  private record({ kernel: { name, location } }: Launch, outcome: Omit<KernelRecord, 'name'>): void {
    if (location) this.run.output.kernelRan({ name, ...outcome });
  }

  private noteOnce(message: string, key = message): void {
    if (!this.noted.has(key)) this.run.output.note(message);
    this.noted.add(key);
  }
}
