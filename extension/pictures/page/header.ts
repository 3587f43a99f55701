// The kernel's name and shape, and the controls that move its work-group.
import type { LaunchStatus } from '../../../debug-adapter/requests';
import { product } from '../../../runtime/compiler/kernel/launch';
import { button, html, setChildren } from '../../webview/dom';
import { rangeText } from '../../work-item-text';
import type { ProgramState } from '../messages';
import type { DebuggerLine } from './debugger-line';

const TARGETS = [
  ['barrier', 'Barrier'],
  ['group', 'Group'],
  ['kernel', 'Kernel'],
] as const;
const MODES = [
  ['group', 'Whole group'],
  ['work-item', 'One work-item'],
] as const;

function shapeText({ kind, globalRange, localRange, groupRange }: LaunchStatus): string {
  if (kind === 'single-task') return 'a single task';
  if (product(groupRange) === 1) return `${rangeText(globalRange)} work-items in one group`;
  const chosen = kind === 'range' ? ', chosen by the runtime' : '';
  return `${rangeText(globalRange)} work-items in groups of ${rangeText(localRange)}${chosen}`;
}

function titleOf({ status, starting }: ProgramState): [name: string, detail: string] {
  if (status?.launch) return [status.launch.name, shapeText(status.launch)];
  if (status) return ['Host code', 'no kernel is running'];
  if (starting) return ['Starting', 'the program is being compiled'];
  return ['Nothing is being debugged', 'set a breakpoint in a kernel, and press F5'];
}

export class Header {
  private readonly title = html('h1');
  private readonly targets: HTMLButtonElement[];
  private readonly modes: HTMLButtonElement[];
  private readonly controls: HTMLElement;
  readonly element: HTMLElement;

  constructor(line: DebuggerLine, message: HTMLElement) {
    this.targets = TARGETS.map(([target, name]) =>
      button({ value: target }, () => void line.act('sycl/runTo', { target }), name),
    );
    this.modes = MODES.map(([mode, name]) =>
      button({ value: mode }, () => void line.act('sycl/setStepMode', { mode }), name),
    );
    const labelled = (label: string, buttons: HTMLElement[]): HTMLElement =>
      html('span', { role: 'group', 'aria-label': label }, label, html('span', { class: 'joined' }, ...buttons));
    this.controls = html(
      'div',
      { class: 'toolbar' },
      labelled('Run to next', this.targets),
      labelled('Step', this.modes),
    );
    this.element = html('header', {}, this.title, this.controls, message);
    this.show({});
  }

  show({ status, starting }: ProgramState): void {
    this.controls.hidden = !status;
    for (const mode of this.modes) mode.ariaPressed = String(mode.value === status?.stepMode);
    // While the program runs the header stays as it was, and the style sheet says that it is running.
    if (status?.stopped === false && this.title.dataset.live) return;
    this.title.dataset.live = status ? 'yes' : '';
    const launch = status?.launch;
    for (const target of this.targets) target.disabled = !launch && target.value !== 'kernel';
    const [name, detail] = titleOf({ status, starting });
    setChildren(
      this.title,
      html('span', { class: launch && 'code' }, name),
      ' ',
      html('span', { class: 'muted' }, detail),
    );
  }
}
