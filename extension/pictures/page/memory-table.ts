// A page of an array's elements as a table.
import type { MemoryDescription } from '../../../debug-adapter/requests';
import { delinearize, product } from '../../../runtime/compiler/kernel/launch';
import { button, html } from '../../webview/dom';
import { ARROW_KEYS, type CellListener } from './cell-canvas';
import type { DebuggerLine } from './debugger-line';
import { MemoryWindow } from './memory-window';
import { redraw } from './section';

const PAGE = 16;
const PAGE_BUTTONS = [
  { label: 'Earlier rows', symbol: '↑', rows: -1, columns: 0 },
  { label: 'Later rows', symbol: '↓', rows: 1, columns: 0 },
  { label: 'Earlier columns', symbol: '←', rows: 0, columns: -1 },
  { label: 'Later columns', symbol: '→', rows: 0, columns: 1 },
];

/** The numbers of the page that holds `at`. */
function pageOf(at: number, size: number, total: number): number[] {
  const first = at - (at % size);
  return Array.from({ length: Math.min(size, total - first) }, (_, step) => first + step);
}

/** A table's card may not be on the page yet, so it is measured elsewhere. */
function widthOf(table: HTMLElement): number {
  const ruler = html('div', { class: 'memory-table ruler' }, table);
  (document.getElementById('memory') ?? document.body).append(ruler);
  const { width } = table.getBoundingClientRect();
  ruler.remove();
  return width;
}

export class MemoryTable {
  readonly element = html('div', { class: 'memory-table' });
  private count = 0;
  private rowLength = 1;
  private cursor = 0;
  private pageColumns = PAGE;

  constructor(private readonly listener: CellListener) {
    const indexUnder = ({ target }: Event): number | undefined =>
      target instanceof HTMLTableCellElement && target.dataset.index ? Number(target.dataset.index) : undefined;
    this.element.addEventListener('pointerover', (event) => listener.point(indexUnder(event), 'pointer'));
    this.element.addEventListener('pointerleave', () => listener.point(undefined, 'pointer'));
    this.element.addEventListener('click', (event) => {
      const index = indexUnder(event);
      if (index !== undefined) listener.choose(index);
    });
    this.element.addEventListener('keydown', (event) => indexUnder(event) !== undefined && this.press(event));
  }

  /** Draws the page that holds `cursor`, with no more columns than fit whole in `width`. Returns its elements. */
  async draw(
    line: DebuggerLine,
    memory: MemoryDescription,
    rowLength: number,
    cursor: number,
    width: number,
  ): Promise<MemoryWindow[]> {
    Object.assign(this, { count: product(memory.shape), rowLength, cursor });
    for (let columns = Math.min(PAGE, rowLength); ; columns = Math.ceil(columns / 2)) {
      const { table, windows } = await this.page(line, memory, columns);
      if (columns > 1 && widthOf(table) > width) continue;
      this.pageColumns = columns;
      redraw(this.element, table, this.pager());
      return windows;
    }
  }

  private async page(
    line: DebuggerLine,
    memory: MemoryDescription,
    pageColumns: number,
  ): Promise<{ table: HTMLElement; windows: MemoryWindow[] }> {
    const { count, rowLength, cursor } = this;
    const rows = pageOf(Math.floor(cursor / rowLength), PAGE, Math.ceil(count / rowLength));
    const columns = pageOf(cursor % rowLength, pageColumns, rowLength);
    const whole = columns.length === rowLength;
    const windows = await Promise.all(
      (whole ? rows.slice(0, 1) : rows)
        .map((row) => row * rowLength + columns[0])
        .filter((start) => start < count)
        .map(async (start) => {
          const length = Math.min(columns.length * (whole ? rows.length : 1), count - start);
          return new MemoryWindow(
            await line.ask('sycl/memory', { expression: memory.name, start, count: length, texts: true }),
          );
        }),
    );

    const rowName = (row: number): string =>
      memory.shape.length < 2 ? String(row * rowLength) : delinearize(row, memory.shape.slice(0, -1)).join(', ');
    const heading = html(
      'tr',
      {},
      html('th'),
      ...columns.map((column) => html('th', { scope: 'col' }, String(column))),
    );
    const body = rows.map((row) => {
      const cells = columns.map((column) => this.cell(row * rowLength + column, windows));
      return html('tr', {}, html('th', { scope: 'row' }, rowName(row)), ...cells);
    });
    const table = html('table', { class: 'code', role: 'grid', 'aria-label': memory.name }, heading, ...body);
    return { table, windows };
  }

  private cell(index: number, windows: readonly MemoryWindow[]): HTMLElement | undefined {
    const window = windows.find((candidate) => candidate.has(index));
    if (!window) return undefined;
    const current = index === this.cursor;
    const cell = html(
      'td',
      { 'data-index': index, 'data-key': current ? 'cursor' : undefined, tabindex: current ? 0 : -1 },
      window.isUnwritten(index) ? '?' : window.text(index),
    );
    cell.ariaLabel = window.describe(index);
    cell.classList.toggle('unwritten', window.isUnwritten(index));
    cell.classList.toggle('read', window.reads.has(index));
    cell.classList.toggle('written', window.writes.has(index));
    cell.classList.toggle('by-focus', window.isTouchedByFocus(index));
    // The cell that is clicked becomes the cursor, and must keep the keyboard when the table is drawn again.
    cell.addEventListener('focus', () => (cell.dataset.key = 'cursor'));
    return cell;
  }

  private pager(): HTMLElement | false {
    const { count, rowLength, pageColumns, cursor } = this;
    const needed = PAGE_BUTTONS.filter(({ rows }) => (rows ? count / rowLength > PAGE : rowLength > pageColumns));
    const buttons = needed.map(({ label, symbol, rows, columns }) =>
      button(
        { title: label, 'aria-label': label, 'data-key': label },
        () => this.move(rows * PAGE, columns * pageColumns),
        symbol,
      ),
    );
    const shown = pageOf(cursor % rowLength, pageColumns, rowLength);
    const part = rowLength > pageColumns && `columns ${shown[0]} to ${shown.at(-1)} of ${rowLength}`;
    return buttons.length > 0 && html('div', { class: 'legend' }, html('span', { class: 'zoom' }, ...buttons), part);
  }

  private press(event: KeyboardEvent): void {
    const { key } = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (key === 'Enter' || key === ' ') this.listener.choose(this.cursor);
    else if (key === 'Home') this.move(-Infinity, -Infinity);
    else if (key === 'End') this.move(Infinity, Infinity);
    else if (key === 'PageUp' || key === 'PageDown') this.move(key === 'PageUp' ? -PAGE : PAGE, 0);
    else if (key in ARROW_KEYS) this.move(...ARROW_KEYS[key]);
    else return;
    event.preventDefault();
  }

  private move(rows: number, columns: number): void {
    const { cursor, rowLength, count } = this;
    const within = (value: number, total: number): number => Math.min(Math.max(value, 0), total - 1);
    const row = within(Math.floor(cursor / rowLength) + rows, Math.ceil(count / rowLength));
    this.cursor = within(row * rowLength + within((cursor % rowLength) + columns, rowLength), count);
    this.listener.point(this.cursor, 'keyboard');
  }
}
