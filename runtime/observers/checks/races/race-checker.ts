import { type AccessBatch, Event, type LaunchView, type Site } from '../../../run/kernel-events';
import { FENCE_GLOBAL, FENCE_LOCAL } from '../../../compiler/kernel/ir';
import type { Allocation } from '../../../base/allocation';
import type { Observer } from '../../../run/observers';
import type { Run } from '../../../run/run';
import { barriersOf, lineKey, readsAt, resultsOf } from '../subjects';
import { ListMemory } from './access-lists';
import { ClockDetector } from './clock-detector';
import { EpochDetector, EpochMemory } from './epoch-detector';
import type { Race, RaceDetector } from './race';
import { type Circumstances, describeRace } from './race-finding';

/** Reports `data-race`. */
export class RaceChecker implements Observer {
  private readonly epochs = new EpochMemory();
  private readonly lists = new ListMemory();
  /** Races of one kernel that have a line in common are one mistake: a missing barrier may spoil several arrays. */
  private readonly keysByLine = new Map<string, string>();
  private readonly keysBySites = new Map<number, string>();
  private view?: LaunchView;
  private detector?: RaceDetector;
  private batch?: AccessBatch;

  constructor(private readonly run: Pick<Run, 'findings' | 'host' | 'sources'>) {}

  launchStarted(view: LaunchView): void {
    this.view = view;
    this.detector = undefined;
    if (this.keysBySites.size > 0) this.keysBySites.clear();
  }

  kernelAccesses(batch: AccessBatch): void {
    this.batch = batch;
    (this.detector ??= this.detectorFor(this.view!)).observe(batch);
  }

  groupSetAside(group: number): void {
    if (this.detector instanceof ClockDetector) this.detector.setGroupAside(group);
  }

  launchFinished(): void {
    this.view = this.detector = this.batch = undefined;
    this.epochs.shadows.trim();
    this.lists.shadows.trim();
  }

  freed(allocation: Allocation): void {
    this.epochs.shadows.forget(allocation);
    this.lists.shadows.forget(allocation);
  }

  private detectorFor(view: LaunchView): RaceDetector {
    const report = (race: Race): void => this.report(view, race);
    return EpochDetector.suits(view)
      ? new EpochDetector(view, this.epochs, report)
      : new ClockDetector(view, this.lists, report);
  }

  private report(view: LaunchView, race: Race): void {
    const { findings } = this.run;
    const pair = race.earlier.site * view.sites.length + race.later.site;
    let key = this.keysBySites.get(pair);
    let subjects: string[] = [];
    if (key === undefined) {
      const sites = [view.sites[race.earlier.site], view.sites[race.later.site]];
      this.keysBySites.set(pair, (key = this.keyOf(view, sites)));
      const reads = sites.filter(({ kind }) => kind !== 'write').map(({ position }) => readsAt(position));
      findings.explain(...resultsOf(view), ...reads);
      subjects = [barriersOf(view.launch, race.later.group)];
    }
    findings.reportSymptom(key, subjects, () => describeRace(view, race, this.circumstances(view, race), this.run));
  }

  private keyOf({ launch }: LaunchView, sites: Site[]): string {
    const lines = sites.map(({ position }) => `data-race ${lineKey(launch.kernel.location)} ${lineKey(position)}`);
    const key = lines.map((line) => this.keysByLine.get(line)).find(Boolean) ?? lines[0];
    for (const line of lines) if (!this.keysByLine.has(line)) this.keysByLine.set(line, key);
    return key;
  }

  /** Reads the batch again around the racing access, which keeps this work out of the detectors' loops. */
  private circumstances({ sites }: LaunchView, { earlier, later, address, allocation }: Race): Circumstances {
    const { words, length } = this.batch!;
    const fence = allocation.kind === 'local' ? FENCE_LOCAL : FENCE_GLOBAL;
    let [reached, weakBarrier] = [false, undefined as Site | undefined];
    let updates = sites[later.site].kind === 'read' && samePlace(sites[earlier.site], sites[later.site]);
    for (let index = 0; index < length; index += Event.Words) {
      const site = sites[words[index]];
      if (site.kind === 'barrier') {
        if (reached) break;
        if (site.scope === 'work-group' && words[index + 3] !== 0)
          weakBarrier = words[index + 3] & fence ? undefined : site;
      } else if (words[index + 1] % (1 << Event.ItemBits) === later.item && words[index + 2] === address) {
        reached ||= words[index] === later.site;
        updates ||= reached && words[index] === earlier.site && sites[later.site].kind === 'read';
      }
    }
    return { updates, weakBarrier };
  }
}

function samePlace({ position: a }: Site, { position: b }: Site): boolean {
  return a?.line === b?.line && a?.column === b?.column;
}
