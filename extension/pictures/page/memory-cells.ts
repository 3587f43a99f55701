// An array as a heat map or an image.
import type { ElementAccess } from '../../../debug-adapter/requests';
import { product } from '../../../runtime/compiler/kernel/launch';
import { CellLayout } from './cell-layout';
import type { Cells } from './cell-painting';
import { HeatScale, mix, rgb, themeColor } from './colors';
import type { MemoryWindow } from './memory-window';

export interface MemoryCells extends Cells {
  /** How many elements make one cell: an image's channels may be elements of their own. */
  readonly elementsPerCell: number;
  readonly scale?: HeatScale;
}

/** More rings than this hide the picture. */
const MOST_RINGS = 8;

function marks(window: MemoryWindow, elementsPerCell: number): Pick<Cells, 'outlines' | 'ringed'> {
  const { start, reads, writes } = window.contents;
  const cellsOf = (accesses: readonly ElementAccess[]): Set<number> =>
    new Set(accesses.map(({ index }) => Math.floor((index - start) / elementsPerCell)));
  const ringed = [...cellsOf([...reads, ...writes].filter(({ byFocus }) => byFocus))];
  const outlines = [
    { cells: cellsOf(reads), color: 'read', dashed: true },
    { cells: cellsOf(writes), color: 'written' },
  ];
  return { outlines, ringed: ringed.length <= MOST_RINGS ? ringed : [] };
}

/** A vector's heat is its length. What the last step left alone is paler. */
export function heatCells(window: MemoryWindow, rowLength: number): MemoryCells {
  const { start, count, components, shape } = window.contents;
  const lengthAt = (_: unknown, cell: number): number =>
    Math.hypot(...window.numbers.subarray(cell * components, (cell + 1) * components));
  const values = components === 1 ? window.numbers : Float32Array.from({ length: count }, lengthAt);
  const scale = new HeatScale(values);
  const touched = window.reads.size + window.writes.size;
  const whole = count === product(shape) && shape.length > 1 && shape.length <= 3;
  return {
    layout: whole ? new CellLayout(shape) : new CellLayout([count], { rowLength }),
    color(cell) {
      const color = scale.color(values[cell]);
      const untouched = touched > 0 && !window.reads.has(start + cell) && !window.writes.has(start + cell);
      return color !== undefined && untouched ? mix(color, themeColor('vscode-editor-background'), 0.55) : color;
    },
    text: (cell) => window.text(start + cell),
    origin: { row: start, column: 0 },
    elementsPerCell: 1,
    scale,
    ...marks(window, 1),
  };
}

/** `channels` numbers make a pixel: grey, or red, green and blue. Alpha is left out. */
export function imageCells(window: MemoryWindow, rowLength: number, channels: number): MemoryCells {
  const { numbers } = window;
  const { start, count, components, componentKind } = window.contents;
  const elementsPerCell = channels / components;
  const width = Math.max(Math.floor(rowLength / elementsPerCell), 1);
  const pixels = Math.floor(count / elementsPerCell);
  const { low, high } = new HeatScale(numbers);
  // Colours are kept as 0 to 1 or as 0 to 255. Any other numbers are spread from black to white.
  const white = componentKind === 'float' && high <= 1.001 ? 1 : 255;
  const [black, extent] = low >= 0 && high <= 255.5 ? [0, white] : [low, high - low || 1];
  const level = (at: number): number => ((numbers[at] - black) / extent) * 255;
  const step = channels >= 3 ? 1 : 0;
  return {
    layout: new CellLayout([Math.ceil(pixels / width), width]),
    color(cell) {
      const at = cell * channels;
      if (cell >= pixels || Number.isNaN(numbers[at])) return undefined;
      return rgb(level(at), level(at + step), level(at + 2 * step));
    },
    seamless: true,
    origin: { row: Math.floor(start / rowLength), column: 0 },
    elementsPerCell,
    ...marks(window, elementsPerCell),
  };
}
