import { getOrAdd } from '../../../base/maps';
import { type AccessBatch, Event, type LaunchView } from '../../../run/kernel-events';
import type { HostAccess } from '../../../run/host-process';
import type { Allocation } from '../../../base/allocation';
import type { Observer } from '../../../run/observers';
import type { Run } from '../../../run/run';
import type { ByteRange, Command } from '../../../run/command';
import type { SourceLocation } from '../../../base/source-location';
import { Kind, siteKinds } from '../site-kinds';
import { lineKey } from '../subjects';
import { isUsm } from '../wording';
import type { AccessHistory, Conflict, Touch, TouchKind } from './access-history';
import type { CommandNode, CommandOrder } from './command-order';
import { Trace } from './trace';

/** A running command has touched bytes that an unordered command touched before. */
export interface Overlap {
  readonly earlier: Touch;
  readonly later: Touch;
  readonly allocation?: Allocation;
  readonly address: number;
  /** Where the later command is a kernel. */
  readonly access?: { readonly view: LaunchView; readonly group: number; readonly item: number; readonly size: number };
}

/**
 * Records which bytes of USM and plain host memory each command touches. Buffers need no record: their accessors
 * put edges in the graph.
 */
export class FootprintRecorder implements Observer {
  /** The running command, unless nothing can overlap it. */
  private node?: CommandNode;
  private readonly traces = new Map<string, Trace>();
  private view?: LaunchView;
  private kinds: Uint8Array = new Uint8Array(0);
  /** For each region, null unless it is USM; then two traces for each site, the second for atomic writes. */
  private regions: (Trace[] | null)[] = [];

  constructor(
    private readonly run: Pick<Run, 'allocations' | 'host'>,
    private readonly order: CommandOrder,
    private readonly history: AccessHistory,
    private readonly onOverlap: (overlap: Overlap) => void,
  ) {}

  wantsAccesses(allocation: Allocation): boolean {
    return this.node !== undefined && isUsm(allocation);
  }

  commandStarted(command: Command): void {
    const { action } = command;
    if (action.kind === 'host-accessor' || action.kind === 'none') return;
    const node = this.order.nodeOf(command);
    this.node = this.order.isIsolated(node) ? undefined : node;
    if (!this.node) return;
    if (action.kind === 'copy') for (const range of action.sources) this.addRange(range, 'read', command.submittedAt);
    if ('targets' in action) for (const range of action.targets) this.addRange(range, 'write', command.submittedAt);
  }

  commandCompleted(command: Command): void {
    if (command !== this.node?.command) return;
    for (const trace of this.traces.values()) trace.commit();
    this.traces.clear();
    this.node = this.view = undefined;
    this.regions = [];
  }

  launchStarted(view: LaunchView): void {
    if (!this.node) return;
    this.view = view;
    this.regions = [];
    this.kinds = siteKinds(view);
  }

  kernelAccesses({ group, words, length }: AccessBatch): void {
    const { view, kinds, regions } = this;
    if (!view) return;
    for (const allocation of view.regions.slice(regions.length)) regions.push(isUsm(allocation) ? [] : null);
    if (regions.every((traces) => traces === null)) return;
    for (let index = 0; index < length; index += Event.Words) {
      const site = words[index];
      const kind = kinds[site];
      if (kind > Kind.Atomic) continue;
      const region = words[index + 1] >>> Event.ItemBits;
      const traces = regions[region];
      if (traces === null) continue;
      let size = words[index + 3];
      let slot = 2 * site;
      if (kind === Kind.Atomic) {
        if (size & Event.Wrote) slot++;
        const atomic = view.sites[site];
        size = atomic.kind === 'atomic' ? atomic.size : 0;
      }
      const trace = (traces[slot] ??= this.siteTrace(view, slot, view.regions[region]));
      const conflict = trace.add(words[index + 2], size);
      if (conflict) this.overlap(trace, conflict, { view, group, item: words[index + 1] & Event.ItemMask, size });
    }
  }

  hostTaskAccess(access: HostAccess): void {
    if (this.node) this.addRange(access, access.kind === 'read' ? 'read' : 'write', this.run.host.location());
  }

  freed(allocation: Allocation): void {
    this.history.forget(allocation);
  }

  private addRange({ address, size }: ByteRange, kind: TouchKind, at: SourceLocation): void {
    const allocation = this.run.allocations.find(address);
    if (allocation && (!isUsm(allocation) || allocation.freed || address < allocation.address)) return;
    const trace = this.traceOf(kind, at, allocation);
    const room = allocation ? allocation.address + allocation.size - address : size;
    const conflict = trace.add(address, Math.min(size, room));
    if (conflict) this.overlap(trace, conflict);
  }

  private siteTrace(view: LaunchView, slot: number, allocation: Allocation): Trace {
    const { kind, position } = view.sites[slot >>> 1];
    const touchKind = kind === 'read' || kind === 'write' ? kind : slot % 2 ? 'atomic-write' : 'atomic-read';
    return this.traceOf(touchKind, position ?? this.node!.command.submittedAt, allocation);
  }

  private traceOf(kind: TouchKind, at: SourceLocation, allocation: Allocation | undefined): Trace {
    const key = `${kind} ${allocation?.id} ${lineKey(at)}`;
    const begin = (): Trace => new Trace({ node: this.node!, kind, at }, allocation, this.history, this.order);
    return getOrAdd(this.traces, key, begin);
  }

  private overlap({ touch, allocation }: Trace, conflict: Conflict, access?: Overlap['access']): void {
    this.onOverlap({ earlier: conflict.touch, later: touch, allocation, address: conflict.address, access });
  }
}
