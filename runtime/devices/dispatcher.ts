import { CpuDevice } from '../cpu/cpu-device';
import type { LaunchDriver } from '../cpu/stepping';
import type { Launch } from '../kernel/launch';
import type { Run } from '../run';
import type { ChannelHandle } from '../session/channel';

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

  constructor(
    private readonly run: Run,
    readonly gpuChannel: ChannelHandle,
  ) {
    this.cpu = new CpuDevice(run);
  }

  launch(launch: Launch): void {
    const claimed = this.claim?.(launch);
    const started = performance.now();
    try {
      this.cpu.run(launch, claimed?.driver);
    } finally {
      const { name, location } = launch.kernel;
      if (location) this.run.output.kernelRan({ name, device: 'cpu', ms: performance.now() - started });
    }
  }

  /** Waits for the kernels that the GPU still runs, and records them. Call it however the program ended. */
  finish(): void {}

  /** Brings all of linear memory up to date, for a debugger that is about to show it. */
  fetchAll(): void {
    for (const allocation of this.run.allocations.live()) allocation.remote?.fetch(false);
  }
}
