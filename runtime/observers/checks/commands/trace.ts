import type { Allocation } from '../../../base/allocation';
import { type AccessHistory, type Conflict, firstConflict, type PageTouch, type Touch } from './access-history';
import type { CommandNode, CommandOrder } from './command-order';
import { forEachPage, Page, PageBytes } from './page-bytes';

/** After this many accesses to a page, it pays to merge what they must stay clear of. */
const SEARCHES_BEFORE_MERGING = 4;

class TracedPage {
  readonly bytes = new PageBytes();
  searches = 0;
  /** The bytes of those rivals that are unordered. */
  forbidden?: PageBytes;

  constructor(
    readonly number: number,
    readonly rivals: readonly PageTouch[][],
  ) {}
}

/** Gathers the bytes of one touch while its command runs, and checks each against the history. */
export class Trace {
  /** By page number, less that of the allocation's start. */
  private readonly pages: (TracedPage | undefined)[] = [];
  private readonly opened: TracedPage[] = [];
  private readonly firstPage: number;

  constructor(
    readonly touch: Touch,
    readonly allocation: Allocation | undefined,
    private readonly history: AccessHistory,
    private readonly order: CommandOrder,
  ) {
    this.firstPage = (allocation?.address ?? 0) >>> Page.Shift;
  }

  /** Returns the first conflict with a command that does not happen before this one. */
  add(address: number, size: number): Conflict | undefined {
    const start = address & (Page.Size - 1);
    if (size > 0 && start + size <= Page.Size) return this.addToPage(address >>> Page.Shift, start, start + size);
    return this.addToPages(address, size);
  }

  /** Call this when the command completes. */
  commit(): void {
    for (const { number, bytes } of this.opened)
      this.history.add(this.allocation, number, { touch: this.touch, bytes });
  }

  private addToPages(address: number, size: number): Conflict | undefined {
    let first: Conflict | undefined;
    forEachPage(address, size, (page, start, end) => {
      const conflict = this.addToPage(page, start, end);
      first ??= conflict;
    });
    return first;
  }

  private addToPage(number: number, start: number, end: number): Conflict | undefined {
    const page = this.pages[number - this.firstPage] ?? this.open(number);
    page.bytes.add(start, end);
    if (page.rivals.length === 0 || page.forbidden?.firstWithin(start, end) === -1) return undefined;
    return this.search(page, start, end);
  }

  private open(number: number): TracedPage {
    const page = new TracedPage(number, this.history.rivals(this.allocation, number, this.touch.kind));
    this.opened.push(page);
    return (this.pages[number - this.firstPage] = page);
  }

  private search(page: TracedPage, start: number, end: number): Conflict | undefined {
    const isUnordered = (node: CommandNode): boolean => !this.order.precedes(node, this.touch.node);
    if (++page.searches === SEARCHES_BEFORE_MERGING) {
      page.forbidden = new PageBytes();
      for (const entries of page.rivals) {
        for (const { touch, bytes } of entries) if (isUnordered(touch.node)) page.forbidden.addAll(bytes);
      }
    }
    return firstConflict(page.rivals, page.number, start, end, isUnordered);
  }
}
