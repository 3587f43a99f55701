import type { Position } from '../../../compiler/kernel/ir';
import { readScalar } from '../../../compiler/kernel/operators';
import { allFinished, completeBarriers, type Release, divergenceOf } from '../barriers';
import { KernelHalt, makeCallout } from '../callouts';
import type { LaunchState } from '../launch-state';
import type { CpuProgram } from '../checked-ir/program';
import { type GivingWay, type SavedGroup, saveMemory, type Spinner, type Tier } from '../tier';
import { Turns } from '../turns';
import type { CompiledProgram } from './compiled-program';
import type { DeviceCalls, KernelModule } from './kernel-module';

/** Runs the groups that nobody is looking at. */
export class CompiledTier implements Tier, DeviceCalls {
  private readonly program: CpuProgram;
  private readonly module: KernelModule;
  private readonly suspends: boolean;
  private readonly saveArea: number;
  private readonly turns?: Turns;
  private stateView = new Int32Array(0);
  private started = false;

  constructor(
    private readonly state: LaunchState,
    compiled: CompiledProgram,
  ) {
    const { control, workspace } = state;
    this.program = compiled.program;
    this.suspends = this.program.points.length > 1;
    this.turns = state.launch.order && new Turns(state, this.program, state.launch.order);
    this.activate();
    this.module = compiled.moduleFor(state);
    this.module.calls = this;
    this.saveArea = workspace.savedRegisters(this.module.savedBytes * state.groupSize);
    control.write(control.saveArea, this.saveArea);
  }

  start(group: number): void {
    this.activate();
    this.state.startGroup(group);
    if (this.suspends) this.states.fill(0);
    this.turns?.start();
    this.started = false;
  }

  advance(): 'finished' | 'spinning' | GivingWay {
    if (this.turns) return this.advanceInTurns(this.turns);
    const { state, program } = this;
    if (this.started) for (const point of this.spinPoints()) this.runStretch(point, 0, state.groupSize);
    else this.runStretch(0, 0, state.groupSize);
    this.started = true;

    while (this.suspends && !allFinished(this.states)) {
      const releases = completeBarriers(this.states, program.points, state.launch.subGroupSize);
      if (releases.length === 0) return this.spinPoints().length > 0 ? 'spinning' : this.diverge();
      this.release(releases);
      state.tick(releases[0].first, program.points[releases[0].point].position);
    }
    state.finishGroup();
    return 'finished';
  }

  save(): SavedGroup {
    const { control, groupSize, run } = this.state;
    const own = [
      [control.states, 4 * groupSize] as const,
      [this.saveArea, this.module.savedBytes * groupSize] as const,
    ];
    const saved = saveMemory(run.host.memory, [...own, ...this.state.groupMemory(this.program)]);
    const restoreTurns = this.turns?.save();
    const restore = (): void => {
      this.activate();
      saved.restore();
      restoreTurns?.();
      this.started = true;
    };
    return { parts: saved.parts, restore };
  }

  spinner(): Spinner {
    const [point] = this.spinPoints();
    if (point === undefined) return this.turns!.spinner(this.states)!;
    return { item: this.states.indexOf(point), position: this.program.points[point].position };
  }

  callout(index: number, item: number): void {
    const { control, run } = this.state;
    const callout = this.program.callouts[index];
    const operands = callout.types.map((type, at) => readScalar(run.host.memory.view, control.operands + 8 * at, type));
    control.write(control.operands, makeCallout(this.state, this.program, callout, item, operands));
  }

  poll(item: number, position?: Position): void {
    this.state.log.flush();
    this.state.tick(item, position);
  }

  private get states(): Int32Array {
    const { run, control, groupSize } = this.state;
    if (this.stateView.length === 0)
      this.stateView = new Int32Array(run.host.memory.wasm.buffer, control.states, groupSize);
    return this.stateView;
  }

  private activate(): void {
    this.state.activate(this.program, this.state.workspace.compiledFrames, this.suspends);
  }

  private advanceInTurns(turns: Turns): 'finished' | 'spinning' | GivingWay {
    const { state, program } = this;
    const goOn = (items: readonly number[]): void => {
      for (const item of items) this.runStretch(this.states[item], item, item + 1);
    };
    turns.resume();
    if (!this.started) for (const item of turns.items) this.runStretch(0, item, item + 1);
    else goOn(turns.items.filter((item) => program.points[this.states[item]]?.kind === 'spin'));
    this.started = true;

    while (this.suspends && !allFinished(this.states)) {
      const releases = completeBarriers(this.states, program.points, state.launch.subGroupSize);
      if (releases.length > 0) {
        const released = new Uint8Array(state.groupSize);
        for (const release of releases) {
          if (this.module.publishes) state.logBarrier(program, release);
          released.fill(1, release.first, release.first + release.count);
        }
        goOn(turns.items.filter((item) => released[item]));
      } else {
        if (this.spinPoints().length > 0) return 'spinning';
        const round = turns.nextRound(this.states);
        if (round.length === 0) return turns.givingWay ?? this.diverge();
        goOn(round);
      }
      const waiting = Math.max(
        0,
        this.states.findIndex((point) => point > 0),
      );
      state.tick(waiting, program.points[this.states[waiting]]?.position);
    }
    state.finishGroup();
    return 'finished';
  }

  private spinPoints(): number[] {
    const { states } = this;
    const points = new Set<number>();
    // Neighbours are usually at one point.
    for (let item = 0; item < states.length; item++)
      if (item === 0 || states[item] !== states[item - 1]) points.add(states[item]);
    return [...points].filter((point) => point > 0 && this.program.points[point].kind === 'spin');
  }

  /** Neighbouring sub-groups that leave the same barrier go on in one call. */
  private release(releases: readonly Release[]): void {
    let start = releases[0].first;
    releases.forEach((release, index) => {
      if (this.module.publishes) this.state.logBarrier(this.program, release);
      const [end, next] = [release.first + release.count, releases.at(index + 1)];
      if (next?.point === release.point && next.first === end) return;
      this.runStretch(release.point, start, end);
      start = next?.first ?? end;
    });
  }

  private runStretch(point: number, first: number, end: number): void {
    this.state.log.makeRoom();
    try {
      this.module.stretches[point](first, end);
    } catch (error) {
      if (!(error instanceof WebAssembly.RuntimeError)) throw error;
      // Only unchecked code can reach beyond the end of memory, and it does not say where it was.
      this.state.publishFault({ kind: 'wild-access', group: this.state.group, item: first });
      throw new KernelHalt();
    }
  }

  private diverge(): never {
    this.state.publishFault(divergenceOf(this.state.group, this.states, this.program.points));
    throw new KernelHalt();
  }
}
