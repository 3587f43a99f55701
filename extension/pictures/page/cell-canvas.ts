// A range of cells that can be zoomed, scrolled, pointed at and walked through by keyboard.
import { button, html } from '../../webview/dom';
import { CellPainting, type Cells, type Viewport } from './cell-painting';
import { onThemeChange } from './colors';

export interface CellListener {
  /** The pointer or the keyboard is on a cell, or has left. */
  point(index: number | undefined, by: 'pointer' | 'keyboard'): void;
  /** A click, Enter or Space. */
  choose(index: number): void;
}

export interface Extent {
  readonly width: number;
  readonly height: number;
}

const AXIS_HEIGHT = 18;
const DIGIT_WIDTH = 6.2;
/** Room for a ring on the last row or column. */
const RIM = 4;
const LARGEST_FITTED_CELL = 28;
const LARGEST_ZOOMED_CELL = 64;
/** A very narrow range is stretched to this. */
const THINNEST = 16;
/** Browsers cannot scroll over much more. */
const LARGEST_CONTENT = 8e6;

export const ARROW_KEYS: Readonly<Record<string, readonly [rows: number, columns: number]>> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

export class CellCanvas {
  private readonly canvas = html('canvas');
  private readonly content = html('div', { class: 'cell-content' }, this.canvas);
  readonly element = html('div', { class: 'cells', tabindex: 0, role: 'application' }, this.content);
  private readonly zoomOut = button({ title: 'Zoom out (-)', 'aria-label': 'Zoom out' }, () => this.zoomBy(0.5), '−');
  private readonly zoomIn = button({ title: 'Zoom in (+)', 'aria-label': 'Zoom in' }, () => this.zoomBy(2), '+');
  readonly zoomButtons = html('span', { class: 'zoom' }, this.zoomOut, this.zoomIn);
  readonly dispose = onThemeChange(() => this.repaint());
  private cells?: Cells;
  private room: Extent = { width: 0, height: 0 };
  private zoom = 1;
  private cursor = 0;
  private paintDue = false;

  constructor(private readonly listener: CellListener) {
    const { element } = this;
    for (const event of ['scroll', 'focus', 'blur']) element.addEventListener(event, () => this.repaint());
    element.addEventListener('keydown', (event) => this.press(event));
    element.addEventListener('pointermove', (event) => listener.point(this.indexUnder(event), 'pointer'));
    element.addEventListener('pointerleave', () => listener.point(undefined, 'pointer'));
    element.addEventListener('click', (event) => {
      const index = this.indexUnder(event);
      if (index !== undefined) listener.choose((this.cursor = index));
    });
    element.addEventListener('wheel', (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      this.zoomBy(Math.exp(-event.deltaY / 200), this.indexUnder(event));
    });
  }

  /** `room` is the most that the picture may take, and `cursor` is where the keyboard starts. */
  show(cells: Cells, label: string, room: Extent, cursor = this.cursor): void {
    if (String(cells.layout.shape) !== String(this.cells?.layout.shape)) this.zoom = 1;
    this.cells = cells;
    this.room = room;
    this.element.ariaLabel = `${label}. Arrow keys move, Enter chooses, plus and minus zoom.`;
    this.resize();
    const moved = cursor !== this.cursor;
    this.cursor = Math.max(Math.min(cursor, cells.layout.count - 1), 0);
    if (moved) this.bringIntoView(this.cursor);
  }

  private viewport(): Viewport {
    const { layout, origin } = this.cells!;
    const left = String(layout.rowLabel(layout.rows - 1) + (origin?.row ?? 0)).length * DIGIT_WIDTH + 9;
    const most = { width: this.room.width - left - RIM, height: this.room.height - AXIS_HEIGHT - RIM };
    const fit = Math.min(most.width / layout.columns, most.height / layout.rows, LARGEST_FITTED_CELL);
    const cell = (fit >= 3 ? Math.floor(fit) : fit) * this.zoom;
    const cellWidth = Math.max(cell, THINNEST / layout.columns);
    const cellHeight = Math.max(cell, THINNEST / layout.rows);
    const width = Math.min(most.width, cellWidth * layout.columns);
    const height = Math.min(most.height, cellHeight * layout.rows);
    const { scrollLeft, scrollTop } = this.element;
    return { cellWidth, cellHeight, scrollLeft, scrollTop, width, height, left: Math.round(left), top: AXIS_HEIGHT };
  }

  private canZoomIn(): boolean {
    const { cellWidth, cellHeight } = this.viewport();
    const { rows, columns } = this.cells!.layout;
    const longest = Math.max(rows * cellHeight, columns * cellWidth);
    return Math.min(cellWidth, cellHeight) * 1.5 <= LARGEST_ZOOMED_CELL && longest * 2 <= LARGEST_CONTENT;
  }

  private resize(): void {
    const view = this.viewport();
    const { rows, columns } = this.cells!.layout;
    const setSize = ({ style }: HTMLElement, width: number, height: number): void => {
      style.width = `${Math.ceil(view.left + width + RIM)}px`;
      style.height = `${Math.ceil(view.top + height + RIM)}px`;
    };
    setSize(this.content, columns * view.cellWidth, rows * view.cellHeight);
    setSize(this.canvas, view.width, view.height);
    setSize(this.element, view.width, view.height);
    this.zoomOut.disabled = this.zoom === 1;
    this.zoomIn.disabled = !this.canZoomIn();
    this.repaint();
  }

  private repaint(): void {
    if (this.paintDue) return;
    this.paintDue = true;
    requestAnimationFrame(() => {
      this.paintDue = false;
      const { canvas, cells } = this;
      if (!cells) return;
      canvas.width = Math.round(parseFloat(canvas.style.width) * devicePixelRatio);
      canvas.height = Math.round(parseFloat(canvas.style.height) * devicePixelRatio);
      const context = canvas.getContext('2d')!;
      context.scale(devicePixelRatio, devicePixelRatio);
      const cursor = this.element.matches(':focus-visible, .selected *') ? this.cursor : undefined;
      new CellPainting(context, cells, this.viewport()).paint(cursor);
    });
  }

  /** The cell `anchor` stays where it is on the screen. */
  private zoomBy(factor: number, anchor = this.cursor): void {
    if (!this.cells || (factor > 1 && !this.canZoomIn())) return;
    const { row, column } = this.cells.layout.cellOf(anchor);
    const before = this.viewport();
    this.zoom = Math.max(this.zoom * Math.min(factor, 2), 1);
    this.resize();
    const after = this.viewport();
    this.element.scrollLeft = before.scrollLeft + (column + 0.5) * (after.cellWidth - before.cellWidth);
    this.element.scrollTop = before.scrollTop + (row + 0.5) * (after.cellHeight - before.cellHeight);
    this.bringIntoView(anchor);
  }

  private bringIntoView(index: number): void {
    const { cellWidth, cellHeight, scrollLeft, scrollTop, width, height } = this.viewport();
    const { row, column } = this.cells!.layout.cellOf(index);
    this.element.scrollLeft = Math.min(Math.max(scrollLeft, (column + 1) * cellWidth - width), column * cellWidth);
    this.element.scrollTop = Math.min(Math.max(scrollTop, (row + 1) * cellHeight - height), row * cellHeight);
  }

  private indexUnder({ clientX, clientY }: MouseEvent): number | undefined {
    if (!this.cells) return undefined;
    const view = this.viewport();
    const corner = this.canvas.getBoundingClientRect();
    const [x, y] = [clientX - corner.left - view.left, clientY - corner.top - view.top];
    const row = Math.floor((y + view.scrollTop) / view.cellHeight);
    const index = this.cells.layout.indexAt(row, Math.floor((x + view.scrollLeft) / view.cellWidth));
    return x < 0 || y < 0 || index < 0 ? undefined : index;
  }

  private press(event: KeyboardEvent): void {
    const { key } = event;
    if (!this.cells || event.ctrlKey || event.metaKey || event.altKey) return;
    const { layout } = this.cells;
    if (key === 'Enter' || key === ' ') this.listener.choose(this.cursor);
    else if (key === '+' || key === '=' || key === '-') this.zoomBy(key === '-' ? 0.5 : 2);
    else if (key === 'Home' || key === 'End') this.moveCursor(key === 'Home' ? 0 : layout.count - 1);
    else if (key in ARROW_KEYS) {
      const [rows, columns] = ARROW_KEYS[key];
      const steps = !event.shiftKey ? 1 : rows ? layout.blockRows : layout.blockColumns;
      let index = this.cursor;
      for (let step = 0; step < steps; step++) index = layout.neighbour(index, rows, columns);
      this.moveCursor(index);
    } else return;
    event.preventDefault();
  }

  private moveCursor(index: number): void {
    this.cursor = index;
    this.bringIntoView(index);
    this.listener.point(index, 'keyboard');
    this.repaint();
  }
}
