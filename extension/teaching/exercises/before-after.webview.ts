import { html, setChildren } from '../../webview/dom';
import { connectToEditor } from '../../webview/editor-api';
import '../../webview/theme.css';
import type { Ready } from '../side-panel';
import './before-after.css';
import type { Figure } from './pictures-panel';

function figureOf({ caption, detail, png }: Figure): HTMLElement {
  return html(
    'figure',
    {},
    html('figcaption', {}, html('strong', {}, caption), ' ', html('span', { class: 'muted' }, detail)),
    html('img', { src: `data:image/png;base64,${png}`, alt: `${caption} ${detail}` }),
  );
}

connectToEditor<Ready, readonly Figure[]>((figures) => {
  setChildren(document.body, html('main', { class: 'figures' }, ...figures.map(figureOf)));
}).postMessage({ kind: 'ready' });
