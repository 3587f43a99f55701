import { type Child, html } from '../webview/dom';

/** A lesson or a hint may come from anyone, so only `code` and **bold** mean anything in its text. */
export function marked(text: string): Child[] {
  return text.split(/(`[^`]+`|\*\*[^*]+\*\*)/).map((part, index) => {
    if (index % 2 === 0) return part;
    return part.startsWith('`') ? html('code', {}, part.slice(1, -1)) : html('strong', {}, part.slice(2, -2));
  });
}
