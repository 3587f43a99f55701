import { fileNameOf } from '../../runtime/base/source-location';
import { conclusionOf, failureText, type PortabilityRow } from '../../runtime/session/portability/table';
import type { Ready } from '../teaching/side-panel';
import { button, type Child, html, setChildren } from '../webview/dom';
import { connectToEditor } from '../webview/editor-api';
import '../webview/theme.css';
import type { PortabilityContent, RowRequest } from './portability-panel';
import './portability.css';

const VERDICTS = { works: '✓ works', fails: '✗ fails', untried: 'not tried' };

const editor = connectToEditor<Ready | RowRequest, PortabilityContent>(draw);
editor.postMessage({ kind: 'ready' });

const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** Messages put code between backticks. */
function withCode(text: string): Child[] {
  return text.split('`').map((part, index) => (index % 2 === 1 ? html('code', {}, part) : part));
}

/** A failure goes under its model, across the table, so that all fits beside the editor. */
function rowsOf(
  { model, title, verdict, schedules, failure, remarks }: PortabilityRow,
  row: number,
  all: readonly PortabilityRow[],
): HTMLElement {
  const across = (...children: Child[]): HTMLElement => html('tr', {}, html('td', { colspan: 2 }, ...children));
  const ask = (kind: RowRequest['kind']) => (): void => editor.postMessage({ kind, row });
  const isRepeat = all.slice(0, row).some((earlier) => earlier.failure?.hint === failure?.hint);
  const tried = `Schedules: ${schedules.join(', ')}`;
  return html(
    'tbody',
    { class: verdict, 'data-model': model },
    html(
      'tr',
      {},
      html('th', { scope: 'row' }, capitalised(title), ' ', html('span', { class: 'muted' }, model)),
      html('td', { class: 'verdict', title: tried }, VERDICTS[verdict]),
    ),
    failure &&
      across(
        html('p', {}, ...withCode(`${capitalised(failureText(all[row], all))}.`)),
        !!failure.hint && !isRepeat && html('p', { class: 'muted' }, ...withCode(failure.hint)),
        html(
          'p',
          { class: 'actions' },
          button({}, ask('debug'), failure.schedule === 'default' ? 'Debug' : `Debug with ${failure.schedule}`),
          button({ class: 'link' }, ask('show-line'), `${fileNameOf(failure.file)}:${failure.line}`),
        ),
      ),
    ...remarks.map((remark) => across(html('p', { class: 'muted' }, ...withCode(remark)))),
  );
}

function draw({ program, rows }: PortabilityContent): void {
  setChildren(
    document.body,
    html('h1', {}, program),
    html(
      'p',
      {},
      conclusionOf(rows),
      ' ',
      html('span', { class: 'muted' }, "A model has a device's limits, but not its compiler or its speed."),
    ),
    html(
      'table',
      {},
      html('thead', {}, html('tr', {}, html('th', { scope: 'col' }, 'Model'), html('th', { scope: 'col' }, 'Verdict'))),
      ...rows.map(rowsOf),
    ),
  );
}
