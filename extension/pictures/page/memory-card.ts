// One array of the memory picture, in the form that the user chose for it.
import type { LaunchStatus, MemoryDescription } from '../../../debug-adapter/requests';
import { product } from '../../../runtime/compiler/kernel/launch';
import { html, setChildren } from '../../webview/dom';
import { CellCanvas, type CellListener } from './cell-canvas';
import { CellLayout } from './cell-layout';
import { type DebuggerLine, problemOf } from './debugger-line';
import { heatCells, imageCells } from './memory-cells';
import { MemoryTable } from './memory-table';
import { MemoryWindow } from './memory-window';

const FORMS = { table: 'Table', heat: 'Heat', image: 'Image', rgb: 'RGB', rgba: 'RGBA' };
type Form = keyof typeof FORMS;

const LARGEST_DEFAULT_TABLE = 256;
/** The most numbers that one picture holds. A larger array shows the part around its cursor. */
const LARGEST_PICTURE = 2 ** 20;

function formsOf({ components }: MemoryDescription): Form[] {
  if (components === 1) return ['table', 'heat', 'image', 'rgb', 'rgba'];
  if (components === 3 || components === 4) return ['table', 'heat', 'image'];
  return components === 0 ? ['table'] : ['table', 'heat'];
}

function defaultForm(memory: MemoryDescription): Form {
  if (memory.components === 0 || product(memory.shape) <= LARGEST_DEFAULT_TABLE) return 'table';
  return memory.components === 3 || memory.components === 4 ? 'image' : 'heat';
}

/** A flat array with one element for each work-item of a 2-D range is most likely a matrix of that shape. */
function guessRowLength({ shape, space }: MemoryDescription, launch: LaunchStatus | undefined): number {
  const range = space === 'local' ? launch?.localRange : launch?.globalRange;
  const count = product(shape);
  const perItem = range && range.length > 1 ? count / product(range) : 0;
  if (range && [1, 3, 4].includes(perItem)) return range[range.length - 1] * perItem;
  return Math.max(new CellLayout([count]).columns, 1);
}

export class MemoryCard {
  readonly element: HTMLElement;
  /** The element that the keyboard is on. */
  cursor = 0;
  private readonly form = html('select');
  private readonly rowLength = html('input', { type: 'number', min: 1, 'aria-label': 'Elements in a row' });
  private readonly table: MemoryTable;
  private readonly canvas: CellCanvas;
  private readonly footer = html('div', { class: 'legend' });
  private readonly problem = html('p', { class: 'notice error' });
  private windows: readonly MemoryWindow[] = [];
  private elementsPerCell = 1;

  constructor(
    readonly memory: MemoryDescription,
    private readonly line: DebuggerLine,
    listener: CellListener,
    refresh: () => void,
  ) {
    const { name, elementType, shape, space } = memory;
    const elementOf = (cell: number): number => this.windows[0].contents.start + cell * this.elementsPerCell;
    this.table = new MemoryTable(listener);
    this.canvas = new CellCanvas({
      point: (cell, by) => listener.point(cell === undefined ? undefined : elementOf(cell), by),
      choose: (cell) => listener.choose(elementOf(cell)),
    });
    this.form.append(...formsOf(memory).map((form) => html('option', { value: form }, FORMS[form])));
    this.form.value = defaultForm(memory);
    this.form.ariaLabel = `How to show ${name}`;
    for (const control of [this.form, this.rowLength]) control.addEventListener('change', refresh);
    const type = `${elementType.replace(/^const /, '')}${shape.map((extent) => `[${extent}]`).join('')}`;
    const caption = html(
      'figcaption',
      {},
      html(
        'span',
        { title: `${space} memory` },
        html('strong', { class: 'code' }, name),
        ' ',
        html('span', { class: 'muted' }, type),
      ),
      shape.length === 1 && html('label', { class: 'muted' }, 'rows of', this.rowLength),
      this.form,
    );
    const parts = [caption, this.table.element, this.canvas.element, this.footer, this.problem];
    this.element = html('figure', { class: 'card', 'data-memory': name }, ...parts);
  }

  describe(index: number): string | undefined {
    return this.windows.find((window) => window.has(index))?.describe(index);
  }

  /** `width` is that of the whole picture. */
  async draw(launch: LaunchStatus | undefined, width: number): Promise<void> {
    const form = this.form.value as Form;
    const rowLength = this.rowLengthFor(form, launch);
    try {
      if (form === 'table') this.windows = await this.table.draw(this.line, this.memory, rowLength, this.cursor, width);
      else await this.drawCanvas(form, rowLength, width);
      this.problem.textContent = '';
    } catch (error) {
      this.problem.textContent = problemOf(error);
    }
    const failed = this.problem.textContent !== '';
    this.table.element.hidden = failed || form !== 'table';
    this.canvas.element.hidden = this.footer.hidden = failed || form === 'table';
  }

  dispose(): void {
    this.canvas.dispose();
  }

  private rowLengthFor(form: Form, launch: LaunchStatus | undefined): number {
    const { shape } = this.memory;
    // An image kept as [y][x][channel] has the last two dimensions in a row.
    if (shape.length === 3 && (form === 'rgb' || form === 'rgba')) return shape[1] * shape[2];
    if (shape.length !== 1) return shape.at(-1) ?? 1;
    const guess = guessRowLength(this.memory, launch);
    this.rowLength.placeholder = String(guess);
    const typed = Math.floor(this.rowLength.valueAsNumber);
    return typed >= 1 ? Math.min(typed, shape[0]) : guess;
  }

  private async drawCanvas(form: Exclude<Form, 'table'>, rowLength: number, width: number): Promise<void> {
    const { name, shape, components } = this.memory;
    const total = product(shape);
    const most = LARGEST_PICTURE / components;
    const page = Math.max(Math.floor(most / rowLength) * rowLength || Math.floor(most), 1);
    const start = total <= most ? 0 : this.cursor - (this.cursor % page);
    const count = total <= most ? total : Math.min(page, total - start);
    const window = new MemoryWindow(await this.line.ask('sycl/memory', { expression: name, start, count }));
    const channels = { image: components, rgb: 3, rgba: 4 };
    const cells = form === 'heat' ? heatCells(window, rowLength) : imageCells(window, rowLength, channels[form]);
    this.windows = [window];
    this.elementsPerCell = cells.elementsPerCell;
    const small = cells.layout.columns <= 64 && cells.layout.columns < 2 * cells.layout.rows;
    const room = small ? { width: 180, height: 180 } : { width: Math.min(width, 560), height: 300 };
    this.canvas.show(cells, name, room, Math.floor((this.cursor - start) / cells.elementsPerCell));
    const part = count < total && `elements ${start} to ${start + count - 1}`;
    setChildren(this.footer, cells.scale?.legend(), part, this.canvas.zoomButtons);
  }
}
