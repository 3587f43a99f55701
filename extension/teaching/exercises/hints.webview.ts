import { button, html, setChildren } from '../../webview/dom';
import { connectToEditor } from '../../webview/editor-api';
import '../../webview/theme.css';
import { marked } from '../marked-text';
import '../panel-page.css';
import type { HintsMessage, HintsPage } from './hints-view';

const editor = connectToEditor<HintsMessage, HintsPage>(draw);
const another = button({}, () => editor.postMessage({ kind: 'another' }), 'Another Hint');
const status = html('span', { class: 'muted', role: 'status' });
const list = html('ol', { 'aria-live': 'polite' });
setChildren(document.body, html('nav', {}, another, status), html('article', {}, list));
editor.postMessage({ kind: 'ready' });

function draw({ exercise, hints, total }: HintsPage): void {
  another.disabled = hints.length === total;
  status.textContent = total === 0 ? `${exercise} has no hints.` : `${exercise}: hint ${hints.length} of ${total}`;
  setChildren(list, ...hints.map((hint) => html('li', {}, ...marked(hint))));
  list.lastElementChild?.scrollIntoView({ block: 'nearest' });
}
