import { button, html, setChildren } from '../../webview/dom';
import { connectToEditor } from '../../webview/editor-api';
import '../../webview/theme.css';
import { marked } from '../marked-text';
import '../panel-page.css';
import type { LessonMessage, LessonPage } from './lesson-view';

let current = 0;
const editor = connectToEditor<LessonMessage, LessonPage>(draw);
const go = (index: number): void => editor.postMessage({ kind: 'go', index });

// The controls stay the same elements, so that the keyboard's focus stays on them from stop to stop.
const previous = button({}, () => go(current - 1), 'Previous');
const next = button({ class: 'primary' }, () => go(current + 1), 'Next');
const back = button({ title: 'Come back after looking around' }, () => go(current), 'Back to This Stop');
const end = button({}, () => editor.postMessage({ kind: 'end' }), 'End Lesson');
const stops = html('select', { 'aria-label': 'Stop' });
const status = html('span', { class: 'muted', role: 'status' });
const article = html('article', { 'aria-live': 'polite' });
stops.addEventListener('change', () => go(stops.selectedIndex));
setChildren(document.body, html('nav', {}, previous, next, stops, back, end, status), article);
editor.postMessage({ kind: 'ready' });

function draw({ lesson, stops: titles, index, text, moving, error }: LessonPage): void {
  current = index;
  const last = index === titles.length - 1;
  previous.disabled = index === 0;
  next.disabled = last;
  end.classList.toggle('primary', last);
  setChildren(stops, ...titles.map((title, at) => html('option', {}, `${at + 1}. ${title}`)));
  stops.selectedIndex = index;
  status.textContent = moving ? 'Running to this stop…' : `${lesson}: stop ${index + 1} of ${titles.length}`;
  setChildren(
    article,
    html('h1', {}, titles[index]),
    error && html('p', { class: 'error', role: 'alert' }, error),
    ...text.split(/\n{2,}/).map((paragraph) => html('p', {}, ...marked(paragraph))),
  );
}
