import { bracedIdText } from '../../base/id-text';
import { getOrAdd } from '../../base/maps';
import type { WorkItem } from '../../engine/cpu/stepping';
import type { Run } from '../../run/run';
import type { SourceLocation } from '../../base/source-location';
import type { LaunchControl } from '../control/launch-control';
import type { Halt } from '../places/motion';
import { assign } from '../expressions/assignment';
import { compileExpression } from '../expressions/compile';
import { presentEnvironment } from '../expressions/evaluate';
import { termOf } from '../expressions/tree';
import type { Context } from '../expressions/names/context';
import { HOST_THREAD, type Thread } from '../protocol';
import { Refusal } from '../refusal';
import { type Child, type Children, childrenOf } from '../values/children';
import { typeText } from '../values/type-text';
import type { DebugMemory } from '../values/value';
import { textIn } from '../values/value-text';
import { type Fact, type Frame, hostFrames, workItemFrames } from './frames';
import { partiesOf, partyText } from './group-status';

/** Whichever work-item had the focus at the stop. Each later thread is the work-item with that much of a local linear id. */
const FOCUS_THREAD = 2;
const MAX_OTHER_THREADS = 6;
const MAX_PAGE = 1 << 17;

export interface FrameSummary {
  readonly id: number;
  readonly name: string;
  readonly location: SourceLocation;
}

/** A value as a debugger lists it. `reference` names its children, and is 0 if it has none. */
export interface Shown {
  readonly name: string;
  readonly text: string;
  readonly type?: string;
  readonly expression?: string;
  readonly address?: number;
  readonly reference: number;
  readonly elements?: number;
  readonly readOnly: boolean;
}

export interface Page {
  readonly only?: 'indexed' | 'named';
  readonly start?: number;
  readonly count?: number;
  readonly hex?: boolean;
}

interface Parent {
  readonly context: Context;
  children(): Omit<Children, 'at'> & { at(index: number): Child | Fact };
}

/** Numbers go on from stop to stop, so that one from an earlier stop cannot be taken for another thing. */
let lastHandle = 0;

/** Answers questions about threads, frames and variables for as long as one stop lasts. */
export class Inspector {
  private readonly frames = new Map<number, Frame>();
  private readonly stacks = new Map<number, FrameSummary[]>();
  private readonly parents = new Map<number, Parent>();
  private readonly stoppedItem?: WorkItem;
  private selected?: number;

  /** `launch` is absent at a stop in host code. */
  constructor(
    private readonly run: Run,
    private readonly memory: DebugMemory,
    readonly halt: Halt,
    readonly launch?: LaunchControl,
  ) {
    this.stoppedItem = launch?.focus;
  }

  get thread(): number {
    return this.launch ? FOCUS_THREAD : HOST_THREAD.id;
  }

  /** The host, the focused work-item, a guilty one, and one work-item for each other place at which its group stands. */
  threads(): Thread[] {
    if (!this.launch) return [HOST_THREAD];
    const { runner, guilty } = this.launch;
    const stopped = this.stoppedItem!;
    const thread = (item: WorkItem, detail = ''): Thread => ({
      id: item === stopped ? FOCUS_THREAD : FOCUS_THREAD + 1 + item.index,
      name: `Work-item ${bracedIdText(runner.idsOf(item).globalId)}${item === guilty?.item ? ` ⚠ ${guilty.code}` : detail}`,
    });
    const named = [...new Set([stopped, guilty?.item ?? stopped])];
    const others = partiesOf(runner)
      .filter(({ items, line }) => line !== undefined && !named.some((item) => items.includes(item)))
      .slice(0, MAX_OTHER_THREADS)
      .map((party) => {
        const [first, ...rest] = party.items;
        return thread(first, `${rest.length > 0 ? ` and ${rest.length} more` : ''}, ${partyText(party)}`);
      });
    return [...named.map((item) => thread(item)), ...others, HOST_THREAD];
  }

  /** Nothing for the host's thread. */
  itemOf(thread: number): WorkItem | undefined {
    if (!this.launch || thread === HOST_THREAD.id) return undefined;
    return this.launch.runner.items[thread - FOCUS_THREAD - 1] ?? this.stoppedItem;
  }

  stack(thread: number): FrameSummary[] {
    return getOrAdd(this.stacks, thread, () => {
      const { run, launch, halt } = this;
      const item = this.itemOf(thread);
      const frames = item
        ? workItemFrames(launch!, item)
        : hostFrames(run, halt.finding ?? run.host.location(), launch?.scope.memory ?? this.memory, halt.atLineStart);
      return frames.map((frame, depth) => {
        const { file, line } = frame.location;
        // Where a statement's first instruction is means nothing to the user, but where a fault is does.
        const column = halt.finding && depth === 0 ? frame.location.column : 1;
        this.frames.set(++lastHandle, frame);
        return { id: lastHandle, name: frame.name, location: { file, line, column } };
      });
    });
  }

  /** Makes a frame the default, and gives its work-item the focus. False if it was the default already. */
  select(id: number): boolean {
    const frame = this.frame(id);
    if (frame === this.frame()) return false;
    if (frame.owner) this.launch!.choose(frame.owner.item.index);
    this.selected = id;
    return true;
  }

  /** Unless another is selected, the default is the top frame of the thread that stopped. */
  frame(id = this.selected ?? this.stack(this.thread)[0].id): Frame {
    const frame = this.frames.get(id);
    if (!frame) throw new Refusal('The program has moved on from that frame.');
    return frame;
  }

  scopes(frameId: number): { name: string; reference: number }[] {
    const { context, scopes } = this.frame(frameId);
    return scopes.map(({ name, rows }) => ({ name, reference: this.adoptRows(context, rows) }));
  }

  variables(reference: number, { only, start = 0, count, hex }: Page): Shown[] {
    const parent = this.parent(reference);
    const children = parent.children();
    if (only && children.indexed !== (only === 'indexed')) return [];
    const first = Math.max(0, start);
    const length = Math.min(children.count - first, count || Infinity, MAX_PAGE);
    return Array.from({ length }, (_, index) => this.show(parent.context, children.at(first + index), hex));
  }

  evaluate(expression: string, frameId: number | undefined, mayAssign: boolean, hex?: boolean): Shown {
    const { context } = this.frame(frameId);
    const value = compileExpression(expression, mayAssign)(context);
    // What assigns is not offered as an expression for its value.
    const assigns = mayAssign && /[^=!<>]=[^=]|<<=|>>=|\+\+|--/.test(expression);
    return this.show(context, { name: expression, value, expression: assigns ? undefined : expression }, hex);
  }

  /** A child of `reference` by its name or, without a reference, an expression in a frame. */
  find(name: string, reference?: number, frameId?: number): Child & { readonly context: Context } {
    if (!reference) {
      const { context } = this.frame(frameId);
      return { name, expression: name, value: compileExpression(name)(context), context };
    }
    const { context, children } = this.parent(reference);
    const all = children();
    // An element's name is usually its place, though not in a map.
    const guess = /^\[\d+\]$/.test(name) ? Number(name.slice(1, -1)) : 0;
    for (let index = 0; index < all.count; index++) {
      const child = all.at((guess + index) % all.count);
      if (child.name === name && 'value' in child) return { ...child, context };
    }
    throw new Refusal(`${name} is not a variable of the program.`);
  }

  set(target: Child & { readonly context: Context }, text: string): Shown {
    const { context } = target;
    // The Variables view offers `65 'A'` for editing.
    const source = compileExpression(text.replace(/^(\d+) '.'$/, '$1'))(context);
    assign(presentEnvironment(context), target.value, termOf(source), target.expression ?? target.name);
    return this.show(context, target);
  }

  private parent(reference: number): Parent {
    const parent = this.parents.get(reference);
    if (!parent) throw new Refusal('The program has moved on from that variable.');
    return parent;
  }

  private adopt(parent: Parent): number {
    this.parents.set(++lastHandle, parent);
    return lastHandle;
  }

  private adoptRows(context: Context, rowsNow: () => readonly (Child | Fact)[]): number {
    const children: Parent['children'] = () => {
      const rows = rowsNow();
      return { indexed: false, count: rows.length, at: (index) => rows[index] };
    };
    return this.adopt({ context, children });
  }

  private show(context: Context, row: Child | Fact, hex?: boolean): Shown {
    if (!('value' in row)) {
      const { name, text, details } = row;
      return { name, text, reference: details ? this.adoptRows(context, () => details) : 0, readOnly: true };
    }
    const { name, value, expression } = row;
    const single = value.kind === 'list' && value.elements.length === 1;
    const children = single ? undefined : childrenOf(context.memory, value, expression);
    const unfolds = children !== undefined && children.count > 0;
    return {
      name,
      text: textIn(context, value, hex),
      type: typeText(value.type),
      expression,
      address: children?.address ?? (value.kind === 'stored' ? value.address : undefined),
      reference: unfolds ? this.adopt({ context, children: () => children }) : 0,
      elements: unfolds && children.indexed ? children.count : undefined,
      readOnly: value.kind !== 'stored',
    };
  }
}
