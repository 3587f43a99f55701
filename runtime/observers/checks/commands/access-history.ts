// The bytes that completed commands touched, for as long as a command or the host may still overlap them.
import type { Allocation } from '../../../base/allocation';
import { getOrAdd } from '../../../base/maps';
import type { SourceLocation } from '../../../base/source-location';
import type { CommandNode, CommandOrder } from './command-order';
import { forEachPage, Page, PageBytes } from './page-bytes';

export const TOUCH_KINDS = ['read', 'write', 'atomic-read', 'atomic-write'] as const;
export type TouchKind = (typeof TOUCH_KINDS)[number];

const CONFLICTS: Readonly<Record<TouchKind, readonly TouchKind[]>> = {
  read: ['write', 'atomic-write'],
  write: ['write', 'atomic-write', 'read', 'atomic-read'],
  'atomic-read': ['write'],
  'atomic-write': ['write', 'read'],
};

/** One way in which a command uses memory: a line of a kernel or host task, or a side of a copy. */
export interface Touch {
  readonly node: CommandNode;
  readonly kind: TouchKind;
  readonly at: SourceLocation;
}

export interface PageTouch {
  readonly touch: Touch;
  readonly bytes: PageBytes;
}

export interface Conflict {
  readonly touch: Touch;
  /** The first byte that both use. */
  readonly address: number;
}

const SHORT_LIST = 4;

class TouchList {
  entries: PageTouch[] = [];
  /** The length at which it is next compacted. */
  limit = SHORT_LIST;
}

type PageTouches = Partial<Record<TouchKind, TouchList>>;

export class AccessHistory {
  /** Plain host memory has no allocation. */
  private readonly memories = new Map<Allocation | undefined, Map<number, PageTouches>>();

  constructor(private readonly order: CommandOrder) {}

  add(allocation: Allocation | undefined, pageNumber: number, entry: PageTouch): void {
    const pages = getOrAdd(this.memories, allocation, () => new Map<number, PageTouches>());
    const page = getOrAdd(pages, pageNumber, (): PageTouches => ({}));
    const list = (page[entry.touch.kind] ??= new TouchList());
    if (list.entries.push(entry) > list.limit) this.compact(list);
  }

  forget(allocation: Allocation): void {
    this.memories.delete(allocation);
  }

  /** The lists of a page whose kinds conflict with `kind`. None is empty. */
  rivals(allocation: Allocation | undefined, pageNumber: number, kind: TouchKind): PageTouch[][] {
    const page = this.memories.get(allocation)?.get(pageNumber);
    const lists: PageTouch[][] = [];
    if (!page) return lists;
    for (const other of CONFLICTS[kind]) {
      const list = page[other];
      if (!list?.entries.length) continue;
      const isRetired = ({ touch }: PageTouch): boolean => this.order.isRetired(touch.node);
      if (isRetired(list.entries[0])) list.entries = list.entries.filter((entry) => !isRetired(entry));
      if (list.entries.length > 0) lists.push(list.entries);
    }
    return lists;
  }

  /** The first conflict of a host access with a command that the host has not waited for. */
  unwaitedConflict(
    allocation: Allocation | undefined,
    address: number,
    size: number,
    kind: TouchKind,
  ): Conflict | undefined {
    if (!this.memories.has(allocation)) return undefined;
    return forEachPage(address, size, (page, start, end) =>
      firstConflict(this.rivals(allocation, page, kind), page, start, end, (node) => !this.order.isWaitedFor(node)),
    );
  }

  isAllWaitedFor(allocation: Allocation | undefined, pageNumber: number): boolean {
    const page = this.memories.get(allocation)?.get(pageNumber);
    const isUnwaited = ({ touch }: PageTouch): boolean => !this.order.isWaitedFor(touch.node);
    return !page || !TOUCH_KINDS.some((kind) => page[kind]?.entries.findLast(isUnwaited));
  }

  /** Whatever races with an entry also races with the later ones of its chain, so it can go if they cover it. */
  private compact(list: TouchList): void {
    const later = new Map<CommandNode['chain'], PageBytes>();
    const isNeeded = ({ touch: { node }, bytes }: PageTouch): boolean => {
      const covered = later.get(node.chain) ?? new PageBytes();
      if (this.order.isRetired(node) || covered.covers(bytes)) return false;
      covered.addAll(bytes);
      later.set(node.chain, covered);
      return true;
    };
    list.entries = list.entries.toReversed().filter(isNeeded).reverse();
    list.limit = 2 * list.entries.length + SHORT_LIST;
  }
}

/** Prefers the newest entry, which is the one that a missing edge should lead from. */
export function firstConflict(
  lists: readonly PageTouch[][],
  page: number,
  start: number,
  end: number,
  isUnordered: (node: CommandNode) => boolean,
): Conflict | undefined {
  for (const entries of lists) {
    for (let index = entries.length - 1; index >= 0; index--) {
      const { touch, bytes } = entries[index];
      const offset = bytes.firstWithin(start, end);
      if (offset >= 0 && isUnordered(touch.node)) return { touch, address: page * Page.Size + offset };
    }
  }
  return undefined;
}
