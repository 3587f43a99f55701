// Each state has a shape as well as a colour.
import type { WorkItemState } from '../../../debug-adapter/requests';
import { html, svg } from '../../webview/dom';

/** A work-item that has just made a mistake is shown as that, whatever its state. */
export type Look = WorkItemState | 'guilty';

/** Filled paths in a square of 16. */
export const GLYPHS: Record<Look, string> = {
  guilty: 'M6.8 3h2.4v6.5H6.8zM6.8 10.8h2.4v2.4H6.8z',
  'not-started': 'M8 6.5a1.5 1.5 0 1 0 0 3a1.5 1.5 0 1 0 0-3z',
  paused: 'M5.5 4l6.5 4l-6.5 4z',
  'at-barrier': 'M4.5 4h2.5v8h-2.5zM9 4h2.5v8H9z',
  finished: 'M3.5 8.6l1.3-1.3l2 2l4.4-4.6l1.3 1.3l-5.7 5.9z',
};

export function stateBadge(state: Look): HTMLElement {
  const icon = svg('svg', { viewBox: '0 0 16 16', 'aria-hidden': true }, svg('path', { d: GLYPHS[state] }));
  return html('span', { class: `badge ${state}` }, icon);
}
