// Where the cells of a range of one to three dimensions lie on a flat picture.

/** The row length for a 1-D range: about four times its height, and such that no group is cut unevenly. */
function rowLengthFor(count: number, block: number): number {
  const ideal = Math.min(count, 2 ** Math.max(4, Math.round(Math.log2(Math.sqrt(count * 4)))));
  if (block <= ideal) return Math.floor(ideal / block) * block;
  for (let length = ideal; length > ideal / 2; length--) if (block % length === 0) return length;
  return Math.min(block, count);
}

export interface Cell {
  readonly row: number;
  readonly column: number;
}

/**
 * A 1-D range is wrapped into rows. A 3-D range is cut along dimension 0 into slices, which lie side by side,
 * each under a blank row that holds its caption. Indices are row-major.
 */
export class CellLayout {
  readonly rows: number;
  readonly columns: number;
  readonly count: number;
  /** The size of a work-group on the picture, in cells. */
  readonly blockRows: number;
  readonly blockColumns: number;
  private readonly height: number;
  private readonly width: number;
  private readonly slicesAcross: number;
  private readonly captionRows: number;

  constructor(
    readonly shape: readonly number[],
    { block, rowLength }: { block?: readonly number[]; rowLength?: number } = {},
  ) {
    this.count = shape.reduce((size, extent) => size * extent, 1);
    if (shape.length < 2) {
      this.width = rowLength ?? rowLengthFor(this.count, block?.[0] ?? 1);
      this.height = Math.ceil(this.count / this.width);
      this.blockColumns = Math.min(block?.[0] ?? this.width, this.width);
      this.blockRows = block ? Math.ceil(block[0] / this.width) : this.height;
    } else {
      [this.height, this.width] = shape.slice(-2);
      [this.blockRows, this.blockColumns] = (block ?? shape).slice(-2);
    }
    const slices = shape.length === 3 ? shape[0] : 1;
    this.captionRows = shape.length === 3 ? 1 : 0;
    this.slicesAcross = Math.min(slices, Math.ceil(Math.sqrt((slices * (this.height + 1)) / (this.width + 1))));
    this.rows = Math.ceil(slices / this.slicesAcross) * (this.height + this.captionRows);
    this.columns = this.slicesAcross * (this.width + 1) - 1;
  }

  /** The row within its slice, or -1 for a caption's row. */
  y(row: number): number {
    return (row % (this.height + this.captionRows)) - this.captionRows;
  }

  /** The column within its slice, or -1 between slices. */
  x(column: number): number {
    return ((column + 1) % (this.width + 1)) - 1;
  }

  /** -1 where there is no cell. */
  indexAt(row: number, column: number): number {
    const y = this.y(row);
    const x = this.x(column);
    if (y < 0 || x < 0 || row < 0 || column >= this.columns || row >= this.rows) return -1;
    const index = (this.sliceAt(row, column) * this.height + y) * this.width + x;
    return index < this.count ? index : -1;
  }

  cellOf(index: number): Cell {
    const slice = Math.floor(index / (this.width * this.height));
    const top = Math.floor(slice / this.slicesAcross) * (this.height + this.captionRows) + this.captionRows;
    return {
      row: top + (Math.floor(index / this.width) % this.height),
      column: (slice % this.slicesAcross) * (this.width + 1) + (index % this.width),
    };
  }

  /** The cell that an arrow key leads to, across any gap. At an edge it is the same cell. */
  neighbour(index: number, rows: number, columns: number): number {
    const { row, column } = this.cellOf(index);
    const next = [1, 2].map((steps) => this.indexAt(row + steps * rows, column + steps * columns));
    return next.find((found) => found >= 0) ?? index;
  }

  /** The number beside a row: in one dimension, the index of its first cell. */
  rowLabel(row: number): number {
    return this.shape.length < 2 ? row * this.width : this.y(row);
  }

  /** The caption that starts at this place, if one does. */
  captionAt(row: number, column: number): string | undefined {
    if (this.y(row) >= 0 || this.x(column) !== 0 || this.indexAt(row + 1, column) < 0) return undefined;
    return `[${this.sliceAt(row, column)}]`;
  }

  private sliceAt(row: number, column: number): number {
    const band = Math.floor(row / (this.height + this.captionRows));
    return band * this.slicesAcross + Math.floor(column / (this.width + 1));
  }
}
