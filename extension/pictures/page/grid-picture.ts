// The nd-range as a grid of work-groups, and the focused group enlarged beside it.
import { counted } from '../../../runtime/base/count-text';
import { idText } from '../../../runtime/base/id-text';
import type { WorkItemState } from '../../../debug-adapter/requests';
import { linearize, product } from '../../../runtime/compiler/kernel/launch';
import { html, setChildren } from '../../webview/dom';
import { STATE_NAMES } from '../../work-item-text';
import type { ProgramState, RevealOptions } from '../messages';
import { CellCanvas } from './cell-canvas';
import { type DebuggerLine, problemOf } from './debugger-line';
import { stateBadge } from './glyphs';
import { type Colouring, GridCells } from './grid-cells';
import type { Picture } from './section';

const GAP = 20;
const NARROWEST_PAIR = 420;

/** A canvas under a caption. */
interface Figure {
  readonly element: HTMLElement;
  readonly caption: HTMLElement;
  readonly canvas: CellCanvas;
}

export class GridPicture implements Picture {
  private readonly expression = html('input', {
    type: 'search',
    class: 'code',
    placeholder: 'a C++ expression',
    spellcheck: false,
  });
  private readonly problem = html('p', { class: 'notice error', role: 'alert' });
  private readonly range = this.figure('range', (index) => index);
  private readonly group = this.figure('group', (local) => this.cells?.indexOfLocal(local));
  private readonly legend = html('div', { class: 'legend' });
  private readonly readout = html('p', { class: 'readout', 'aria-live': 'polite' });
  readonly element = html(
    'div',
    {},
    html('div', { class: 'figures' }, this.range.element, this.group.element),
    this.readout,
    html('div', { class: 'toolbar' }, html('label', {}, 'Colour by', this.expression), this.legend),
    this.problem,
  );
  private cells?: GridCells;
  private chosenExpression = '';

  constructor(
    private readonly line: DebuggerLine,
    refresh: () => void,
  ) {
    // A search box sends this on Enter, and when it is cleared.
    this.expression.addEventListener('search', () => {
      this.chosenExpression = this.expression.value.trim();
      refresh();
    });
  }

  configure({ expression }: RevealOptions): void {
    if (expression !== undefined) this.expression.value = this.chosenExpression = expression;
  }

  async draw({ status }: ProgramState, width: number): Promise<string | void> {
    if (!status?.launch) return 'Stop inside a kernel to see its work-items.';
    const [{ items }, colouring] = await Promise.all([this.line.ask('sycl/workItems', {}), this.colouring()]);
    this.cells = new GridCells(status.launch, items, colouring);
    const states = Object.entries(STATE_NAMES) as [WorkItemState, string][];
    const stateKeys = states.map(([state, name]) => html('span', { class: 'key' }, stateBadge(state), name));
    const sampled = colouring && colouring.values.stride > 1 && `one work-item in ${colouring.values.stride} each way`;
    const { scale, guilty } = this.cells;
    const blame =
      guilty && html('span', { class: 'key' }, stateBadge('guilty'), `${guilty.finding} in ${idText(guilty.globalId)}`);
    setChildren(this.legend, ...(scale ? [scale.legend(), sampled] : stateKeys), blame);
    this.place(this.cells, width);
    this.describe(undefined);
  }

  private async colouring(): Promise<Colouring | undefined> {
    const expression = this.chosenExpression;
    try {
      const replies =
        expression &&
        (await Promise.all([
          this.line.ask('sycl/gridValues', { expression }),
          this.line.ask('sycl/evaluateAcross', { expression }),
        ]));
      this.problem.textContent = '';
      return replies ? { expression, values: replies[0], texts: replies[1].values } : undefined;
    } catch (error) {
      this.problem.textContent = problemOf(error);
      return undefined;
    }
  }

  private figure(name: string, indexOf: (cell: number) => number | undefined): Figure {
    const canvas = new CellCanvas({
      point: (cell) => this.describe(cell === undefined ? undefined : indexOf(cell)),
      choose: (cell) => {
        const index = indexOf(cell);
        if (index !== undefined && this.cells)
          void this.line.act('sycl/focus', { globalId: this.cells.globalIdAt(index) });
      },
    });
    const caption = html('span');
    const heading = html('figcaption', {}, caption, canvas.zoomButtons);
    return { element: html('figure', { class: name }, heading, canvas.element), caption, canvas };
  }

  private describe(index: number | undefined): void {
    const { cells } = this;
    if (cells) this.readout.textContent = cells.describe(index ?? cells.indexOf(cells.launch.focus.globalId));
  }

  private place(cells: GridCells, width: number): void {
    const { groupRange, localRange, focus } = cells.launch;
    const [range, group] = [cells.range(), cells.group()];
    const groups = product(groupRange);

    const paired = groups > 1 && width >= NARROWEST_PAIR && range.layout.columns < 3 * range.layout.rows;
    const share = paired ? Math.floor((width - GAP) / 2) : width;
    const room = { width: share, height: Math.min(Math.max(share * 0.8, 220), 340) };
    // With one group, the two figures would be the same.
    this.range.element.hidden = groups === 1;
    this.range.caption.textContent = `All ${counted(groups, 'work-group')}, by global id`;
    this.range.canvas.show(range, 'The whole range', room, cells.indexOf(focus.globalId));
    this.group.caption.textContent = `Work-group ${idText(focus.groupId)}, by local id`;
    this.group.canvas.show(group, 'The focused work-group', room, linearize(focus.localId, localRange));
  }
}
