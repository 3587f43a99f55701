// Each state has a shape as well as a colour.
import type { WorkItemState } from '../../../debug-adapter/requests';
import { html, svg } from '../../webview/dom';

/** Filled paths in a square of 16. */
export const GLYPHS: Record<WorkItemState, string> = {
  'not-started': 'M8 6.5a1.5 1.5 0 1 0 0 3a1.5 1.5 0 1 0 0-3z',
  paused: 'M5.5 4l6.5 4l-6.5 4z',
  'at-barrier': 'M4.5 4h2.5v8h-2.5zM9 4h2.5v8H9z',
  finished: 'M3.5 8.6l1.3-1.3l2 2l4.4-4.6l1.3 1.3l-5.7 5.9z',
};

export function stateBadge(state: WorkItemState): HTMLElement {
  const icon = svg('svg', { viewBox: '0 0 16 16', 'aria-hidden': true }, svg('path', { d: GLYPHS[state] }));
  return html('span', { class: `badge ${state}` }, icon);
}
