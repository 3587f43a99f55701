// What the nd-range's cells and the focused group's cells show.
import { idText } from '../../../runtime/base/id-text';
import type { GridValues, LaunchStatus, WorkItemState, WorkItemStatus } from '../../../debug-adapter/requests';
import { delinearize, linearize } from '../../../runtime/compiler/kernel/launch';
import { STATE_NAMES } from '../../work-item-text';
import { CellLayout } from './cell-layout';
import type { Cells, Outline } from './cell-painting';
import { HeatScale, numberText, themeColor, unpack } from './colors';
import { GLYPHS, type Look } from './glyphs';

/** An expression's values: roughly over the range or the group, and exactly over the group. */
export interface Colouring {
  readonly expression: string;
  readonly values: GridValues;
  readonly texts: readonly { readonly globalId: readonly number[]; readonly value: string }[];
}

/** Work-items are known here by their row-major index in the global range. */
export class GridCells {
  readonly scale?: HeatScale;
  /** The work-item at whose mistake the program has stopped. */
  readonly guilty?: WorkItemStatus;
  private readonly items = new Map<number, WorkItemStatus>();
  private readonly indexByLocal = new Map<number, number>();
  private readonly texts = new Map<number, string>();
  private readonly numbers?: Float32Array;
  private readonly focusedGroup: number;
  /** The block of work-items that share one sampled value. */
  private readonly sample: readonly number[];

  constructor(
    readonly launch: LaunchStatus,
    items: readonly WorkItemStatus[],
    private readonly colouring?: Colouring,
  ) {
    for (const item of items) {
      this.items.set(this.indexOf(item.globalId), item);
      this.indexByLocal.set(linearize(item.localId, launch.localRange), this.indexOf(item.globalId));
    }
    for (const { globalId, value } of colouring?.texts ?? []) this.texts.set(this.indexOf(globalId), value);
    this.guilty = items.find(({ finding }) => finding);
    this.numbers = colouring && unpack(colouring.values.numbers);
    this.scale = this.numbers && new HeatScale(this.numbers);
    this.focusedGroup = linearize(launch.focus.groupId, launch.groupRange);
    this.sample = launch.globalRange.map(() => colouring?.values.stride ?? 1);
  }

  indexOf(globalId: readonly number[]): number {
    const { globalOffset, globalRange } = this.launch;
    return linearize(
      globalId.map((id, dimension) => id - globalOffset[dimension]),
      globalRange,
    );
  }

  /** Absent where the last group of a plain range reaches beyond it. */
  indexOfLocal(local: number): number | undefined {
    return this.indexByLocal.get(local);
  }

  globalIdAt(index: number): number[] {
    const { globalOffset, globalRange } = this.launch;
    return delinearize(index, globalRange).map((id, dimension) => id + globalOffset[dimension]);
  }

  range(): Cells {
    const { globalRange, localRange, globalOffset, focus } = this.launch;
    const everywhere = this.colouring?.values.covers === 'range';
    const [row, column] = globalOffset.length === 1 ? [globalOffset[0], 0] : globalOffset.slice(-2);
    return {
      layout: new CellLayout(globalRange, { block: localRange }),
      color: (index) => (everywhere ? this.valueColor(index) : this.stateColor(index)),
      text: (index) => (everywhere ? this.valueText(index) : undefined),
      glyph: (index) => (everywhere ? undefined : GLYPHS[this.lookAt(index)]),
      outlines: [
        { cells: new Set(this.items.keys()), color: 'muted' },
        ...this.blame(({ globalId }) => this.indexOf(globalId)),
      ],
      ringed: [this.indexOf(focus.globalId)],
      origin: { row, column },
    };
  }

  group(): Cells {
    const { localRange, focus } = this.launch;
    const through =
      <Value>(read: (index: number) => Value) =>
      (local: number): Value | undefined => {
        const index = this.indexOfLocal(local);
        return index === undefined ? undefined : read(index);
      };
    return {
      layout: new CellLayout(localRange),
      color: through((index) => (this.colouring ? this.valueColor(index) : this.stateColor(index))),
      text: through((index) => this.valueText(index)),
      glyph: through((index) => (this.colouring ? undefined : GLYPHS[this.lookAt(index)])),
      outlines: this.blame(({ localId }) => linearize(localId, localRange)),
      ringed: [linearize(focus.localId, localRange)],
    };
  }

  describe(index: number): string {
    const { globalRange, localRange } = this.launch;
    const place = delinearize(index, globalRange);
    const groupId = place.map((id, dimension) => Math.floor(id / localRange[dimension]));
    const localId = place.map((id, dimension) => id % localRange[dimension]);
    const { line, finding } = this.items.get(index) ?? {};
    const value = this.valueText(index);
    return [
      `Work-item ${idText(this.globalIdAt(index))}: group ${idText(groupId)}, local ${idText(localId)}`,
      (finding ?? STATE_NAMES[this.stateAt(index)]) + (line ? `, line ${line}` : ''),
      ...(value === undefined ? [] : [`${this.colouring?.expression} = ${value}`]),
    ].join(' · ');
  }

  /** The index of the block that holds a work-item. It runs for every pixel, so it builds no array. */
  private blockOf(index: number, block: readonly number[], blocks: readonly number[]): number {
    const { globalRange } = this.launch;
    let linear = 0;
    for (let dimension = globalRange.length - 1, weight = 1, rest = index; dimension >= 0; dimension--) {
      linear += Math.floor((rest % globalRange[dimension]) / block[dimension]) * weight;
      weight *= blocks[dimension];
      rest = Math.floor(rest / globalRange[dimension]);
    }
    return linear;
  }

  private stateAt(index: number): WorkItemState {
    const group = this.blockOf(index, this.launch.localRange, this.launch.groupRange);
    if (group === this.focusedGroup) return this.items.get(index)?.state ?? 'finished';
    return group < this.focusedGroup ? 'finished' : 'not-started';
  }

  private lookAt(index: number): Look {
    return this.guilty && this.items.get(index) === this.guilty ? 'guilty' : this.stateAt(index);
  }

  /** An outline shows also where cells are coloured by their values. */
  private blame(cellOf: (item: WorkItemStatus) => number): Outline[] {
    return this.guilty ? [{ cells: new Set([cellOf(this.guilty)]), color: 'guilty' }] : [];
  }

  private stateColor(index: number): number {
    return themeColor(this.lookAt(index));
  }

  private valueAt(index: number): number {
    if (!this.colouring || !this.numbers) return NaN;
    const { covers, shape, stride } = this.colouring.values;
    if (covers === 'group') {
      const item = this.items.get(index);
      return item ? this.numbers[linearize(item.localId, shape)] : NaN;
    }
    // A large range is sampled, but the focused group has its own values.
    const exact = stride > 1 ? parseFloat(this.texts.get(index) ?? '') : NaN;
    return Number.isNaN(exact) ? this.numbers[this.blockOf(index, this.sample, shape)] : exact;
  }

  private valueColor(index: number): number | undefined {
    return this.scale?.color(this.valueAt(index));
  }

  private valueText(index: number): string | undefined {
    if (this.texts.has(index) || this.colouring?.values.stride !== 1) return this.texts.get(index);
    return Number.isNaN(this.valueAt(index)) ? undefined : numberText(this.valueAt(index));
  }
}
