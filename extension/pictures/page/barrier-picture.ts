// Who waits at which barrier, who is on the way, and who has finished.
import { counted } from '../../../runtime/base/count-text';
import { idText } from '../../../runtime/base/id-text';
import type { LaunchStatus, Party } from '../../../debug-adapter/requests';
import { linearize } from '../../../runtime/compiler/kernel/launch';
import { button, type Child, html } from '../../webview/dom';
import type { ProgramState } from '../messages';
import type { DebuggerLine } from './debugger-line';
import { stateBadge } from './glyphs';
import { type Picture, redraw } from './section';

const RUNS_SHOWN = 4;

/** Names a party's members by their local ids, joining those that follow each other: `0–9, 12`. */
function membersText({ globalIds }: Party, { localRange, globalOffset }: LaunchStatus): string {
  const runs: { first: number[]; last: number[] }[] = [];
  for (const globalId of globalIds) {
    const localId = globalId.map((id, dimension) => (id - globalOffset[dimension]) % localRange[dimension]);
    const run = runs.at(-1);
    if (run && linearize(localId, localRange) === linearize(run.last, localRange) + 1) run.last = localId;
    else runs.push({ first: localId, last: localId });
  }
  const texts = runs.map(({ first, last }) => (first === last ? idText(first) : `${idText(first)}–${idText(last)}`));
  return `local ${texts.slice(0, RUNS_SHOWN).join(', ')}${texts.length > RUNS_SHOWN ? ', …' : ''}`;
}

export class BarrierPicture implements Picture {
  readonly element = html('div');

  constructor(private readonly line: DebuggerLine) {}

  async draw({ status }: ProgramState): Promise<string | void> {
    const launch = status?.launch;
    if (!launch) return 'Stop inside a kernel to see where its work-items stand.';
    const { parties, passed, diverged } = await this.line.ask('sycl/barriers', {});
    const shares = parties.map(({ state, globalIds }) => {
      const share = html('span', { class: state });
      share.style.flexGrow = String(globalIds.length);
      return share;
    });
    redraw(
      this.element,
      diverged &&
        html(
          'p',
          { class: 'alarm', role: 'alert' },
          html('strong', {}, 'These work-items can never meet. '),
          'Every work-item of a group must reach the same barrier, by the same calls.',
        ),
      html(
        'div',
        { class: 'legend' },
        html('div', { class: 'shares' }, ...shares),
        `${counted(passed, 'barrier')} passed`,
      ),
      html('ul', { class: 'parties' }, ...parties.map((party, index) => this.row(party, index, launch))),
    );
  }

  private row(party: Party, index: number, launch: LaunchStatus): HTMLElement {
    const { state, file, line, globalIds } = party;
    const one = globalIds.length === 1;
    const place = file && line ? this.line.lineLink(file, line, `line ${index}`) : 'an unknown line';
    const sentences: Record<Party['state'], Child[]> = {
      'at-barrier': [one ? ' waits' : ' wait', ' at the barrier on ', place],
      paused: [one ? ' is' : ' are', ' on the way, at ', place],
      'not-started': [one ? ' has' : ' have', ' not started'],
      finished: [one ? ' has' : ' have', ' finished'],
    };
    const members = button(
      { class: 'link members', title: 'Focus the first of these', 'data-key': `members ${index}` },
      () => void this.line.act('sycl/focus', { globalId: globalIds[0] }),
      membersText(party, launch),
    );
    const sentence = html('span', {}, html('strong', {}, String(globalIds.length)), ...sentences[state]);
    return html('li', {}, stateBadge(state), sentence, members);
  }
}
