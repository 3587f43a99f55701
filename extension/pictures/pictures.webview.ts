// The page of pictures: nd-range, barriers, memory and task graph.
import '../webview/theme.css';
import './page/pictures.css';
import './page/memory.css';
import './page/graph.css';
import { button, html, setChildren } from '../webview/dom';
import type { PictureName } from './messages';
import { BarrierPicture } from './page/barrier-picture';
import { DebuggerLine } from './page/debugger-line';
import { GraphPicture } from './page/graph-picture';
import { GridPicture } from './page/grid-picture';
import { Header } from './page/header';
import { MemoryPicture } from './page/memory-picture';
import { Section } from './page/section';

const message = html('p', { class: 'message', role: 'status' });

function announce(text: string): void {
  const dismiss = button({ class: 'link' }, () => announce(''), 'Dismiss');
  setChildren(message, ...(text ? [html('span', {}, text), dismiss] : []));
}

/** The pictures above a revealed one may still be growing, so it is kept in view until the user takes over. */
let revealed: HTMLElement | undefined;
for (const event of ['wheel', 'keydown', 'pointerdown']) window.addEventListener(event, () => (revealed = undefined));

// A page forgets its focused element whenever the keyboard leaves it, as it does for a moment at each stop.
let lastFocused: EventTarget | null = null;
window.addEventListener('focusin', ({ target }) => (lastFocused = target));
window.addEventListener('focus', () => {
  if (document.activeElement === document.body && lastFocused instanceof HTMLElement)
    lastFocused.focus({ preventScroll: true });
});

function keepRevealedInView(): void {
  if (revealed) window.scrollBy(0, revealed.getBoundingClientRect().top - header.element.offsetHeight);
}

/** The debugger's word on the present stop. */
let remark: string | undefined;

const line = new DebuggerLine((news) => {
  if (news.kind === 'take-keyboard') return window.focus();
  if (news.kind === 'reveal') {
    void sections[news.picture].reveal(news);
    revealed = sections[news.picture].element;
    return keepRevealedInView();
  }
  if (!news.status || news.status.remark !== remark) announce((remark = news.status?.remark) ?? '');
  document.body.classList.toggle('running', news.status?.stopped === false);
  header.show(news);
  for (const section of Object.values(sections)) section.show(news);
}, announce);

const header = new Header(line, message);
const sections: Record<PictureName, Section> = {
  grid: new Section('grid', 'ND-range', (refresh) => new GridPicture(line, refresh)),
  barriers: new Section('barriers', 'Barriers', () => new BarrierPicture(line)),
  memory: new Section('memory', 'Memory', (refresh) => new MemoryPicture(line, refresh)),
  graph: new Section('graph', 'Task graph', () => new GraphPicture(line)),
};

const { grid, barriers, memory, graph } = sections;
const main = html(
  'main',
  {},
  html('div', {}, grid.element, barriers.element),
  html('div', {}, memory.element, graph.element),
);
document.body.append(header.element, main);
new ResizeObserver(keepRevealedInView).observe(main);
