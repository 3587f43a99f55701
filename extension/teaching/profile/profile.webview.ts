import type { KernelProfile, LineProfile } from '../../../runtime/observers/profile/profile';
import {
  type Cell,
  type Column,
  columnsFor,
  DISCLAIMER,
  summaryOf,
  TERMS,
} from '../../../runtime/observers/profile/reading';
import { button, html, setChildren } from '../../webview/dom';
import { connectToEditor } from '../../webview/editor-api';
import '../../webview/theme.css';
import type { Ready } from '../side-panel';
import type { ProfileContent, ShowLine } from './profile-panel';
import './profile.css';

const editor = connectToEditor<Ready | ShowLine, ProfileContent>(draw);
editor.postMessage({ kind: 'ready' });

function cellOf(cell: Cell | undefined): HTMLElement {
  if (!cell) return html('td');
  const bar = html('span');
  bar.style.width = `${(cell.score ?? 0) * 100}%`;
  return html(
    'td',
    { class: cell.advice ? 'poor' : 'fine' },
    html('div', { class: 'count' }, cell.count),
    cell.quality && html('div', { class: 'bar' }, bar),
    cell.quality && html('div', { class: 'quality' }, `${cell.advice ? '▲ ' : ''}${cell.quality}`),
  );
}

/** A line has its source, its numbers and its advice under one another, so that all fits beside the editor. */
function lineRows(counts: LineProfile, columns: readonly Column[], { sources }: ProfileContent): HTMLElement {
  const { file, line } = counts;
  const cells = columns.map((column) => column.read(counts));
  const across = (...children: (Node | string)[]): HTMLElement =>
    html('tr', {}, html('td', { colspan: columns.length }, ...children));
  const place = Object.keys(sources).length > 1 ? `${file.split(/[\\/]/).at(-1)}:${line}` : `Line ${line}`;
  return html(
    'tbody',
    {},
    across(
      button({ class: 'link' }, () => editor.postMessage({ kind: 'show-line', file, line }), place),
      html('code', {}, sources[file][line - 1]?.trim() ?? ''),
    ),
    html('tr', {}, ...cells.map(cellOf)),
    ...cells.map((cell) => cell?.advice && across(html('p', { class: 'advice' }, cell.advice))),
  );
}

function draw(content: ProfileContent): void {
  const columns = columnsFor(content.kernels);
  const section = (kernel: KernelProfile): HTMLElement =>
    html(
      'section',
      { class: 'kernel' },
      html('h2', {}, 'Kernel ', html('code', {}, kernel.name)),
      html('p', { class: 'muted' }, summaryOf(kernel)),
      html(
        'table',
        { hidden: kernel.lines.length === 0 || undefined },
        html('thead', {}, html('tr', {}, ...columns.map(({ title }) => html('th', { scope: 'col' }, title)))),
        ...kernel.lines.map((line) => lineRows(line, columns, content)),
      ),
    );
  setChildren(
    document.body,
    html('h1', {}, content.program),
    html('p', { class: 'muted' }, DISCLAIMER, ' The words are explained at the end.'),
    ...content.kernels.map(section),
    html('h2', {}, 'What the words mean'),
    html('dl', {}, ...TERMS.flatMap(([term, meaning]) => [html('dt', {}, term), html('dd', {}, meaning)])),
  );
}
