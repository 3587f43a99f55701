import type { Launch } from '../kernel/launch';
import type { Run } from '../run';
import type { LaunchDriver } from './stepping';

export class CpuDevice {
  constructor(readonly context: Run) {}

  /** Runs a launch to its end, or throws `ProgramStop`. With a driver, that decides how each group runs. */
  run(launch: Launch, driver?: LaunchDriver): void {
    throw new Error(`The CPU device cannot run ${launch.kernel.name} yet${driver ? ' under a debugger' : ''}.`);
  }
}
