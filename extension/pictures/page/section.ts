import { type Child, html, setChildren } from '../../webview/dom';
import type { PictureName, ProgramState, RevealOptions } from '../messages';

const NARROWEST = 200;

export interface Picture {
  readonly element: HTMLElement;
  /** Draws the state in `width` pixels. Where there is nothing to draw, it returns a sentence that says why. */
  draw(state: ProgramState, width: number): Promise<string | void>;
  /** Takes what a "Show" command asked for. */
  configure?(options: RevealOptions): void;
}

/** Replaces an element's children. The keyboard's focus moves to the new child with the same `data-key`. */
export function redraw(parent: Element, ...children: Child[]): void {
  const { activeElement } = document;
  const key = parent.contains(activeElement) ? activeElement?.getAttribute('data-key') : undefined;
  setChildren(parent, ...children);
  if (key) parent.querySelector<HTMLElement>(`[data-key="${CSS.escape(key)}"]`)?.focus({ preventScroll: true });
}

/** A picture under a heading that folds it. A folded picture asks the debugger nothing. */
export class Section {
  readonly element: HTMLDetailsElement;
  private readonly notice = html('p', { class: 'notice muted' });
  private readonly picture: Picture;
  private state: ProgramState = {};
  private drawing = false;
  private outdated = false;

  constructor(name: PictureName, title: string, create: (refresh: () => void) => Picture) {
    this.picture = create(() => void this.refresh());
    const summary = html('summary', {}, html('h2', {}, title));
    this.element = html('details', { id: name, open: '' }, summary, this.notice, this.picture.element);
    this.element.addEventListener('toggle', () => void this.refresh());
    let width = 0;
    new ResizeObserver(([{ contentRect }]) => {
      if (contentRect.width !== width) void this.refresh();
      width = contentRect.width;
    }).observe(this.element);
  }

  show(state: ProgramState): void {
    this.state = state;
    void this.refresh();
  }

  async reveal(options: RevealOptions): Promise<void> {
    this.picture.configure?.(options);
    this.element.open = true;
    await this.refresh();
    if (!options.preserveFocus) this.element.querySelector('summary')?.focus({ preventScroll: true });
  }

  /** Quick steps may outrun the drawing. Only the latest state is then drawn. */
  private async refresh(): Promise<void> {
    this.outdated = true;
    if (this.drawing) return;
    this.drawing = true;
    // While the program runs, the picture of its last stop stays.
    while (this.outdated && this.element.open && this.state.status?.stopped !== false) {
      this.outdated = false;
      let failed = false;
      const notice = await this.picture
        .draw(this.state, Math.max(this.element.clientWidth, NARROWEST))
        .catch((error: Error) => ((failed = true), error.message));
      if (this.outdated) continue;
      this.notice.className = `notice ${failed ? 'error' : 'muted'}`;
      this.notice.textContent = notice || '';
      this.picture.element.hidden = Boolean(notice);
    }
    this.drawing = false;
  }
}
