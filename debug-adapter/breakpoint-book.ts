import type { DebugProtocol } from '@vscode/debugprotocol';
import type { BreakpointRequest, WatchedBytes } from '../runtime/debug/breakpoints/breakpoint';
import type { Binding } from '../runtime/debug/breakpoints/breakpoint-table';
import type { Platform } from '../runtime/platform/platform';
import { Refusal } from '../runtime/debug/refusal';
import type { Client } from './client';
import { codesOfFilters } from './exception-filters';
import type { Ask } from './program-link';

/** The breakpoints that one request sets. */
interface BreakpointSet {
  readonly ids: ReadonlyMap<string, number>;
  bind(ask: Ask): Promise<Binding[]>;
  /** The client was told that these have no place yet. */
  pending: boolean;
}

type Reply = Promise<{ breakpoints: DebugProtocol.Breakpoint[] }>;

/** Keeps the client's breakpoints, which may come before the program is built, and outlive a run of it. */
export class BreakpointBook {
  private readonly sets = new Map<string, BreakpointSet>();
  private lastId = 0;

  /** `program` gives the debug model once it can answer, or nothing if there is none to wait for. */
  constructor(
    private readonly platform: Platform,
    private readonly client: Client,
    private readonly program: () => Promise<Ask | undefined>,
  ) {}

  setLines({ source, breakpoints, lines }: DebugProtocol.SetBreakpointsArguments): Reply {
    const file = source?.path;
    if (!file) throw new Refusal('Breakpoints need the path of their source file.');
    const { lineShift, columnShift } = this.client;
    const wanted = (breakpoints ?? lines?.map((line): DebugProtocol.SourceBreakpoint => ({ line })) ?? []).map(
      (each) => ({
        ...each,
        line: each.line + lineShift,
        column: each.column === undefined ? undefined : each.column + columnShift,
      }),
    );
    return this.replace(`file ${this.platform.fileKey(file)}`, wanted, (ask, requests) =>
      ask('setLineBreakpoints', file, requests),
    );
  }

  setFunctions({ breakpoints }: DebugProtocol.SetFunctionBreakpointsArguments): Reply {
    return this.replace('functions', breakpoints, (ask, requests) => ask('setFunctionBreakpoints', requests));
  }

  setData({ breakpoints }: DebugProtocol.SetDataBreakpointsArguments): Reply {
    const wanted = breakpoints.map(({ dataId, accessType = 'write', condition, hitCondition }) => {
      return { bytes: JSON.parse(dataId) as WatchedBytes, access: accessType, condition, hitCondition };
    });
    return this.replace('data', wanted, (ask, requests) => ask('setDataBreakpoints', requests));
  }

  async setFilters({
    filters = [],
    filterOptions = [],
  }: DebugProtocol.SetExceptionBreakpointsArguments): Promise<void> {
    const codes = codesOfFilters([...filters, ...filterOptions.map(({ filterId }) => filterId)]);
    await this.replace('findings', [], (ask) => ask('setStoppingFindings', codes).then(() => []));
  }

  /** Gives them all to a program that has just been built. */
  async install(ask: Ask): Promise<void> {
    for (const set of this.sets.values()) {
      const bindings = await set.bind(ask);
      if (!set.pending) continue;
      set.pending = false;
      for (const binding of bindings)
        this.client.send('breakpoint', { reason: 'changed', breakpoint: this.describe(binding) });
    }
  }

  private describe({ id, problem, file, line }: Binding): DebugProtocol.Breakpoint {
    if (problem) return { id, verified: false, reason: 'failed', message: problem };
    return { id, verified: true, line: file === undefined ? undefined : line! - this.client.lineShift };
  }

  /** A breakpoint that is sent again unchanged keeps its id, and so its hit count. */
  private async replace<Wanted extends Omit<BreakpointRequest, 'id'>>(
    name: string,
    wanted: readonly Wanted[],
    bind: (ask: Ask, requests: (Wanted & { id: number })[]) => Promise<Binding[]>,
  ): Reply {
    const ids = new Map<string, number>();
    const requests = wanted.map((each) => {
      const key = JSON.stringify(each);
      const id = (!ids.has(key) && this.sets.get(name)?.ids.get(key)) || ++this.lastId;
      ids.set(key, id);
      return { ...each, id };
    });
    const set: BreakpointSet = { ids, bind: (ask) => bind(ask, requests), pending: false };
    this.sets.set(name, set);
    const ask = await this.program();
    const bindings = ask && (await set.bind(ask).catch(() => undefined));
    if (bindings) return { breakpoints: bindings.map((binding) => this.describe(binding)) };
    set.pending = true;
    const message = 'The program is not running.';
    return { breakpoints: requests.map(({ id }) => ({ id, verified: false, reason: 'pending', message })) };
  }
}
