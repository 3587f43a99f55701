// The arrays that the stopped code can name, with what the last step read and wrote.
import type { MemoryDescription } from '../../../debug-adapter/requests';
import { linearize, product } from '../../../runtime/compiler/kernel/launch';
import { button, html } from '../../webview/dom';
import { parseId } from '../../work-item-text';
import type { ProgramState, RevealOptions } from '../messages';
import type { DebuggerLine } from './debugger-line';
import { MemoryCard } from './memory-card';
import { elementName } from './memory-window';
import { type Picture, redraw } from './section';

const SHOWN_AT_FIRST = 6;
/** A larger array is shown only on request, because it is fetched again at every step. */
const LARGEST_AT_FIRST = 65_536;
const SPACES = ['local', 'global', 'private', 'host'];
const MARKS = { read: 'read', written: 'written', 'by-focus': 'by the focused work-item', unwritten: 'uninitialised' };

export class MemoryPicture implements Picture {
  private readonly chips = html('span', { class: 'chips', role: 'group', 'aria-label': 'Arrays to show' });
  private readonly finder = html('input', {
    class: 'code',
    placeholder: 'a[i + 1], or an array',
    'aria-label': 'Go to an element, or add an array by an expression',
    spellcheck: false,
  });
  private readonly figures = html('div', { class: 'figures' });
  private readonly readout = html('span', { class: 'readout', 'aria-live': 'polite' });
  private readonly lastWriter = button({}, () => void this.goToLastWriter(), 'Who last wrote this?');
  private readonly legend = html(
    'div',
    { class: 'legend' },
    'Since the last stop:',
    ...Object.entries(MARKS).map(([mark, name]) =>
      html('span', { class: 'key' }, html('span', { class: `swatch ${mark}` }), name),
    ),
  );
  readonly element = html(
    'div',
    {},
    html('div', { class: 'toolbar' }, this.chips, this.finder),
    this.figures,
    html('div', { class: 'toolbar selection' }, this.readout, this.lastWriter),
    this.legend,
  );
  private memories: readonly MemoryDescription[] = [];
  private readonly added = new Set<string>();
  /** The arrays that the user has switched on or off. */
  private readonly wanted = new Map<string, boolean>();
  private readonly cards = new Map<string, MemoryCard>();
  private selected?: MemoryCard;
  private broughtForward?: string;

  constructor(
    private readonly line: DebuggerLine,
    private readonly refresh: () => void,
  ) {
    this.finder.addEventListener('keydown', ({ key }) => {
      if (key === 'Enter')
        this.find(this.finder.value.trim()).then(refresh, (error: Error) => line.announce(error.message));
    });
  }

  configure({ memory }: RevealOptions): void {
    this.broughtForward = memory;
    if (memory !== undefined) this.wanted.set(memory, true);
  }

  async draw({ status }: ProgramState, width: number): Promise<string | void> {
    if (!status) return 'Stop at a breakpoint to see the arrays that the code can reach.';
    this.memories = await this.describeMemories();
    const shown = this.memories.filter(({ name, shape }, rank) => {
      const modest = rank < SHOWN_AT_FIRST && (rank === 0 || product(shape) <= LARGEST_AT_FIRST);
      return this.wanted.get(name) ?? modest;
    });
    const cards = shown.map((memory) => this.cardFor(memory));
    await Promise.all(cards.map((card) => card.draw(status.launch, width)));

    const chips = this.memories.flatMap((memory, at) => [
      memory.space !== this.memories[at - 1]?.space && html('span', { class: 'muted' }, memory.space),
      this.chip(memory, shown.includes(memory)),
    ]);
    redraw(this.chips, ...chips, chips.length === 0 && html('span', { class: 'muted' }, 'No array is in scope here.'));
    // Moving a card would take the keyboard from it.
    const elements = cards.map(({ element }) => element);
    const { children } = this.figures;
    if (elements.length !== children.length || elements.some((element, at) => element !== children[at])) {
      this.figures.replaceChildren(...elements);
    }
    if (this.selected && !cards.includes(this.selected)) this.selected = undefined;
    for (const card of cards) card.element.classList.toggle('selected', card === this.selected);
    this.legend.hidden = !status.launch;
    this.lastWriter.hidden = !status.launch || !this.selected;
    this.describe();
  }

  private async describeMemories(): Promise<MemoryDescription[]> {
    const { memories } = await this.line.ask('sycl/memories', {});
    const extra = [...this.added].filter((expression) => !memories.some(({ name }) => name === expression));
    // An expression that the user added means nothing where its names are out of scope.
    const found = await Promise.all(extra.map((expression) => this.probe(expression).catch(() => [])));
    const rank = ({ name, space }: MemoryDescription): number =>
      name === this.broughtForward ? -1 : SPACES.indexOf(space);
    return [...memories, ...found.flat()].filter(({ shape }) => product(shape) > 0).sort((a, b) => rank(a) - rank(b));
  }

  private async probe(expression: string): Promise<MemoryDescription> {
    return { ...(await this.line.ask('sycl/memory', { expression, count: 1 })), name: expression };
  }

  /** An array keeps its card, and so the user's choices, for as long as it keeps its type and shape. */
  private cardFor(memory: MemoryDescription): MemoryCard {
    const known = this.cards.get(memory.name);
    const signature = ({ space, elementType, shape }: MemoryDescription): string => `${space} ${elementType} ${shape}`;
    if (known && signature(known.memory) === signature(memory)) return known;
    known?.dispose();
    const choose = (index: number): void => this.select(card, index);
    const point = (index: number | undefined, by: string): void =>
      index !== undefined && by === 'keyboard'
        ? choose(index)
        : this.describe(index === undefined ? undefined : card.describe(index));
    const card: MemoryCard = new MemoryCard(memory, this.line, { point, choose }, this.refresh);
    this.cards.set(memory.name, card);
    return card;
  }

  private chip({ name }: MemoryDescription, shown: boolean): HTMLElement {
    const toggle = (): void => {
      this.wanted.set(name, !shown);
      this.refresh();
    };
    return button(
      { class: 'code', 'aria-pressed': shown, title: `Show or hide ${name}`, 'data-key': name },
      toggle,
      name,
    );
  }

  private select(card: MemoryCard, index: number): void {
    this.selected = card;
    card.cursor = index;
    this.refresh();
  }

  private describe(pointedAt?: string): void {
    this.readout.textContent = pointedAt ?? this.selected?.describe(this.selected.cursor) ?? '';
  }

  private async find(text: string): Promise<void> {
    this.line.announce('');
    const [, name, subscripts = ''] = /^(.*?)((?:\[[\d\s]+\])*)$/.exec(text) ?? [];
    const memory = this.memories.find((known) => known.name === name);
    if (memory) {
      this.wanted.set(name, true);
      const index = subscripts ? linearize(parseId(subscripts, 'an index', memory.shape), memory.shape) : 0;
      this.select(this.cardFor(memory), index);
    } else if (text) {
      const among = this.memories.map((known) => known.name);
      const { element } = await this.line.ask('sycl/locate', { expression: text, among });
      const array = element?.memory ?? text;
      const described = this.memories.find((known) => known.name === array) ?? (await this.probe(array));
      if (!among.includes(array)) this.added.add(array);
      this.wanted.set(array, true);
      if (element) this.select(this.cardFor(described), element.index);
    }
  }

  private async goToLastWriter(): Promise<void> {
    if (!this.selected) return;
    const reply = await this.line.act('sycl/lastWrite', {
      expression: elementName(this.selected.memory, this.selected.cursor),
    });
    if (reply) this.line.announce(reply.description);
  }
}
