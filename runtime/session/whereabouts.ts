// Where a run is when it is stopped from outside.
import { idText } from '../base/id-text';
import { fileNameOf, type SourceLocation } from '../base/source-location';
import type { Kernel } from '../compiler/kernel/kernel';
import { globalIdOf, type Launch } from '../compiler/kernel/launch';
import type { DeviceChoice } from '../run/devices';
import type { LaunchView } from '../run/kernel-events';
import type { Observer } from '../run/observers';
import type { Run } from '../run/run';
import type { Send } from './messages';
import type { Whereabouts } from './request';

const placeOf = ({ file, line, column }: SourceLocation): SourceLocation => ({ file, line, column });

/** Answers the supervisor at the next tick, and tells it beforehand of the waits that have no ticks. */
export class WhereaboutsReporter implements Observer {
  private view?: LaunchView;
  private onGpu?: Kernel;
  /** The supervisor has heard of a work-item of the present launch. */
  private told = false;

  /** `stopWanted` is one word, which the supervisor sets. */
  constructor(
    private readonly run: Pick<Run, 'host'>,
    private readonly stopWanted: Int32Array,
    private readonly send: Send,
  ) {}

  launchAssigned({ kernel }: Launch, device: DeviceChoice): void {
    if (device === 'cpu' || !kernel.location || kernel === this.onGpu) return;
    this.onGpu = kernel;
    this.send({ kind: 'whereabouts', place: { ...placeOf(kernel.location), kernel: kernel.name }, still: false });
  }

  hostWaited(): void {
    if (this.onGpu) this.send({ kind: 'whereabouts', still: false });
    this.onGpu = undefined;
  }

  launchStarted(view: LaunchView): void {
    this.view = view;
  }

  launchFinished(): void {
    if (this.told) this.resume();
    this.view = undefined;
  }

  tick(): void {
    const running = this.view?.running;
    if (Atomics.load(this.stopWanted, 0) === 0) {
      // On a busy machine, the next tick may come too late for the supervisor.
      if (running) this.send({ kind: 'whereabouts', place: this.placeOf(running), still: false });
      this.told ||= running !== undefined;
      return;
    }
    this.pause(running);
    // The supervisor ends this thread. Until it does, the program must not move on.
    Atomics.wait(this.stopWanted, 0, 1);
  }

  /** The program stays where it is until `resume`: in this work-item, or else in host code. */
  pause(running?: LaunchView['running']): void {
    this.send({ kind: 'whereabouts', place: this.placeOf(running), still: true });
  }

  resume(): void {
    [this.onGpu, this.told] = [undefined, false];
    this.send({ kind: 'whereabouts', still: false });
  }

  private placeOf(running: LaunchView['running']): Whereabouts {
    const launch = this.view?.launch;
    if (!running || !launch?.kernel.location) return placeOf(this.run.host.location());
    const { group, item, position = launch.kernel.location } = running;
    const workItem = launch.kind === 'single-task' ? undefined : globalIdOf(launch, group, item);
    return { ...placeOf(position), kernel: launch.kernel.name, ...(workItem && { workItem }) };
  }
}

export function whereaboutsSentence({ file, line, kernel, workItem }: Whereabouts): string {
  const at = `at line ${line} of ${fileNameOf(file)}`;
  if (kernel === undefined) return `The program was in host code, ${at}.`;
  return `The program was in kernel ${kernel}, ${workItem ? `in work-item ${idText(workItem)}, ` : ''}${at}.`;
}
