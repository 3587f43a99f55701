// Paints the visible part of a range of cells. The work grows with the pixels, not with the range.
import { getOrAdd } from '../../../runtime/base/maps';
import type { CellLayout } from './cell-layout';
import { cssColor, inkOn, themeColor } from './colors';

export interface Outline {
  readonly cells: ReadonlySet<number>;
  /** As `themeColor` takes it. */
  readonly color: string;
  readonly dashed?: boolean;
}

/** What a picture says about its cells. */
export interface Cells {
  readonly layout: CellLayout;
  /** A cell with no colour is hatched. */
  color(index: number): number | undefined;
  text?(index: number): string | undefined;
  /** An SVG path in a square of 16. */
  glyph?(index: number): string | undefined;
  readonly outlines?: readonly Outline[];
  /** The cells of the focused work-item. */
  readonly ringed?: readonly number[];
  /** Cells touch, as the pixels of an image do. */
  readonly seamless?: boolean;
  /** What the first row and column are called, where that is not 0. */
  readonly origin?: { readonly row: number; readonly column: number };
}

/** All in CSS pixels. `left` and `top` are the room for the axes. */
export interface Viewport {
  readonly cellWidth: number;
  readonly cellHeight: number;
  readonly scrollLeft: number;
  readonly scrollTop: number;
  readonly width: number;
  readonly height: number;
  readonly left: number;
  readonly top: number;
}

/** Smaller cells are painted as plain pixels. */
const DETAILED = 5;
const SMALLEST_WITH_GLYPH = 9;
const glyphPaths = new Map<string, Path2D>();

/** Repeats a square in which an SVG path is drawn with the context's stroke. */
function pattern(context: CanvasRenderingContext2D, size: number, path: string): CanvasPattern {
  const tile = new OffscreenCanvas(size, size).getContext('2d')!;
  tile.strokeStyle = context.strokeStyle;
  tile.stroke(new Path2D(path));
  return context.createPattern(tile.canvas, 'repeat')!;
}

export class CellPainting {
  private readonly layout: CellLayout;
  private readonly firstRow: number;
  private readonly firstColumn: number;
  private readonly endRow: number;
  private readonly endColumn: number;
  private readonly background = cssColor(themeColor('vscode-editor-background'));
  private readonly hatch: CanvasPattern;

  constructor(
    private readonly context: CanvasRenderingContext2D,
    private readonly cells: Cells,
    private readonly view: Viewport,
  ) {
    this.layout = cells.layout;
    this.firstRow = Math.floor(view.scrollTop / view.cellHeight);
    this.firstColumn = Math.floor(view.scrollLeft / view.cellWidth);
    this.endRow = Math.min(this.layout.rows, Math.ceil((view.scrollTop + view.height) / view.cellHeight));
    this.endColumn = Math.min(this.layout.columns, Math.ceil((view.scrollLeft + view.width) / view.cellWidth));
    context.strokeStyle = cssColor(themeColor('hatch'));
    this.hatch = pattern(context, 6, 'M-1 7l8-8M-1 1l2-2M5 7l2-2');
  }

  /** `cursor` is the cell that the keyboard is on. */
  paint(cursor?: number): void {
    const { context, view, cells } = this;
    context.font = `10px ${getComputedStyle(document.body).getPropertyValue('--vscode-editor-font-family')}, monospace`;
    context.textBaseline = 'middle';
    this.paintAxes();
    context.save();
    context.beginPath();
    context.rect(view.left - 3, view.top - 3, view.width + 6, view.height + 6);
    context.clip();
    if (Math.min(view.cellWidth, view.cellHeight) < DETAILED || cells.seamless) this.paintPixels();
    else this.paintBoxes();
    this.paintGroupBorders();
    for (const outline of cells.outlines ?? []) this.paintOutline(outline);
    if (cursor !== undefined) this.paintRing(cursor, [3, 2]);
    for (const index of cells.ringed ?? []) this.paintRing(index, []);
    context.restore();
  }

  private x(column: number): number {
    return this.view.left + column * this.view.cellWidth - this.view.scrollLeft;
  }

  private y(row: number): number {
    return this.view.top + row * this.view.cellHeight - this.view.scrollTop;
  }

  private paintPixels(): void {
    const { context, layout, cells, firstRow, firstColumn } = this;
    const [rows, columns] = [this.endRow - firstRow, this.endColumn - firstColumn];
    const width = Math.min(columns, Math.ceil(this.view.width));
    const height = Math.min(rows, Math.ceil(this.view.height));
    if (width < 1 || height < 1) return;
    const image = new ImageData(width, height);
    const pixels = new DataView(image.data.buffer);
    const ground = themeColor('vscode-editor-background');
    for (let y = 0; y < height; y++) {
      const row = firstRow + Math.floor((y * rows) / height);
      for (let x = 0; x < width; x++) {
        const index = layout.indexAt(row, firstColumn + Math.floor((x * columns) / width));
        const color = index < 0 ? ground : cells.color(index);
        if (color !== undefined) pixels.setUint32((y * width + x) * 4, (color << 8) | 255);
      }
    }
    const source = new OffscreenCanvas(width, height);
    source.getContext('2d')!.putImageData(image, 0, 0);
    const area = [this.x(firstColumn), this.y(firstRow), columns * this.view.cellWidth, rows * this.view.cellHeight];
    context.fillStyle = this.hatch;
    context.fillRect(area[0], area[1], area[2], area[3]);
    context.imageSmoothingEnabled = false;
    context.drawImage(source, area[0], area[1], area[2], area[3]);
  }

  private paintBoxes(): void {
    const { context, layout } = this;
    for (let row = this.firstRow; row < this.endRow; row++) {
      for (let column = this.firstColumn; column < this.endColumn; column++) {
        const index = layout.indexAt(row, column);
        if (index >= 0) this.paintBox(index, this.x(column), this.y(row));
        const caption = layout.captionAt(row, column);
        if (caption === undefined) continue;
        context.fillStyle = cssColor(themeColor('muted'));
        context.textAlign = 'left';
        context.fillText(caption, this.x(column) + 2, this.y(row + 1) - Math.min(this.view.cellHeight / 2, 7));
      }
    }
  }

  private paintBox(index: number, x: number, y: number): void {
    const { context, cells } = this;
    const { cellWidth, cellHeight } = this.view;
    const color = cells.color(index);
    context.fillStyle = color === undefined ? this.hatch : cssColor(color);
    context.beginPath();
    context.roundRect(x + 0.5, y + 0.5, cellWidth - 1, cellHeight - 1, Math.min(cellWidth, cellHeight) / 7);
    context.fill();
    if (color === undefined) return;
    context.fillStyle = inkOn(color);
    const text = cellHeight >= 12 ? cells.text?.(index) : undefined;
    const glyph = cells.glyph?.(index);
    if (text !== undefined && context.measureText(text).width <= cellWidth * 1.1) {
      context.textAlign = 'center';
      context.fillText(text, x + cellWidth / 2, y + cellHeight / 2 + 0.5, cellWidth - 3);
    } else if (glyph !== undefined && cellHeight >= SMALLEST_WITH_GLYPH) {
      const size = Math.min(cellWidth, cellHeight, 18);
      context.save();
      context.translate(x + (cellWidth - size) / 2, y + (cellHeight - size) / 2);
      context.scale(size / 16, size / 16);
      context.fill(getOrAdd(glyphPaths, glyph, () => new Path2D(glyph)));
      context.restore();
    }
  }

  private paintGroupBorders(): void {
    const { context, layout, view } = this;
    const [blockWidth, blockHeight] = [layout.blockColumns * view.cellWidth, layout.blockRows * view.cellHeight];
    const thickness = view.cellWidth >= DETAILED ? 3 : Math.min(blockWidth, blockHeight) >= 24 ? 2 : 1;
    context.fillStyle = this.background;
    for (let column = this.firstColumn; blockWidth >= 6 && column < this.endColumn; column++) {
      if (layout.x(column) <= 0 || layout.x(column) % layout.blockColumns !== 0) continue;
      context.fillRect(Math.round(this.x(column) - thickness / 2), view.top, thickness, view.height);
    }
    for (let row = this.firstRow; blockHeight >= 6 && row < this.endRow; row++) {
      if (layout.y(row) <= 0 || layout.y(row) % layout.blockRows !== 0) continue;
      context.fillRect(view.left, Math.round(this.y(row) - thickness / 2), view.width, thickness);
    }
  }

  /** Draws the edges that the set's cells do not share, over a line that sets them off from any colour. */
  private paintOutline({ cells, color, dashed }: Outline): void {
    const { context, layout } = this;
    const [across, down] = [new Path2D(), new Path2D()];
    for (const index of cells) {
      const { row, column } = layout.cellOf(index);
      if (row < this.firstRow || row >= this.endRow || column < this.firstColumn || column >= this.endColumn) continue;
      for (const side of [0, 1]) {
        if (!cells.has(layout.indexAt(row + 2 * side - 1, column))) {
          across.moveTo(this.x(column), this.y(row + side));
          across.lineTo(this.x(column + 1), this.y(row + side));
        }
        if (!cells.has(layout.indexAt(row, column + 2 * side - 1))) {
          down.moveTo(this.x(column + side), this.y(row));
          down.lineTo(this.x(column + side), this.y(row + 1));
        }
      }
    }
    context.lineCap = 'square';
    context.lineWidth = 4;
    context.strokeStyle = this.background;
    for (const edges of [across, down]) context.stroke(edges);
    context.lineWidth = 2;
    const plain = cssColor(themeColor(color));
    // The edges are many short lines, so the dashes come from stripes that lie still beneath them.
    for (const [edges, stripes] of [
      [across, 'M.5 0v5M1.5 0v5M2.5 0v5'],
      [down, 'M0 .5h5M0 1.5h5M0 2.5h5'],
    ] as const) {
      context.strokeStyle = plain;
      if (dashed) context.strokeStyle = pattern(context, 5, stripes);
      context.stroke(edges);
    }
  }

  /** A ring stays large enough to find, however small its cell. */
  private paintRing(index: number, dashes: number[]): void {
    const { context, view } = this;
    const { row, column } = this.layout.cellOf(index);
    const [width, height] = [Math.max(view.cellWidth, 7), Math.max(view.cellHeight, 7)];
    context.beginPath();
    context.roundRect(this.x(column + 0.5) - width / 2, this.y(row + 0.5) - height / 2, width, height, 4);
    context.lineCap = 'butt';
    context.lineWidth = 4;
    context.strokeStyle = this.background;
    context.stroke();
    context.lineWidth = 2;
    context.strokeStyle = cssColor(themeColor('vscode-foreground'));
    context.setLineDash(dashes);
    context.stroke();
    context.setLineDash([]);
  }

  private paintAxes(): void {
    const { context, layout, view } = this;
    const { row: rowOrigin = 0, column: columnOrigin = 0 } = this.cells.origin ?? {};
    // Labels stand on group borders where they cannot stand on every cell.
    const spacing = (cell: number, block: number, room: number): number => {
      let step = cell < room && block * cell < 4 * room ? block : 1;
      while (step * cell < room) step *= 2;
      return step;
    };
    context.fillStyle = cssColor(themeColor('muted'));
    const room = context.measureText(String(layout.columns + columnOrigin)).width + 5;
    const columnStep = spacing(view.cellWidth, layout.blockColumns, view.cellWidth >= room ? room : room + 10);
    context.textAlign = columnStep === 1 ? 'center' : 'left';
    for (let column = this.firstColumn, free = 0; column < this.endColumn; column++) {
      const at = this.x(column + (columnStep === 1 ? 0.5 : 0));
      if (layout.x(column) < 0 || layout.x(column) % columnStep !== 0 || at < Math.max(free, view.left)) continue;
      context.fillText(String(layout.x(column) + columnOrigin), at, view.top - 9);
      free = at + room - 1;
    }
    const rowStep = spacing(view.cellHeight, layout.blockRows, view.cellHeight >= 12 ? 12 : 20);
    context.textAlign = 'right';
    for (let row = this.firstRow, free = 0; row < this.endRow; row++) {
      const at = this.y(row) + Math.max(view.cellHeight / 2, 4);
      if (layout.y(row) < 0 || layout.y(row) % rowStep !== 0 || at < Math.max(free, view.top)) continue;
      context.fillText(String(layout.rowLabel(row) + rowOrigin), view.left - 6, at);
      free = at + 11;
    }
  }
}
