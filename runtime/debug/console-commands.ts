// The few commands that the console takes besides expressions.
import { bracedIdText } from '../base/id-text';
import { DEVICE_CHOICES, type DeviceChoice } from '../run/devices';
import type { LastWrite, StepMode, WorkItemChoice } from './protocol';
import { Refusal } from './refusal';

interface Controls {
  focus(choice: WorkItemChoice): void;
  evaluateAcross(expression: string, frame?: number): { globalId: number[]; value: string }[];
  lastWrite(expression: string, frame?: number): LastWrite;
  runTo(target: 'barrier' | 'group' | 'kernel'): void;
  setStepMode(mode: StepMode): void;
  setDevice(device: DeviceChoice): void;
}

interface Command {
  readonly usage: string;
  readonly purpose: string;
  run(model: Controls, rest: string, frame?: number): string | void;
}

const FOCUS_USAGE = 'focus 3 5, or focus group 0 1 local 3 1';

function parseChoice(text: string): WorkItemChoice {
  const ids = String.raw`([-\d\s,{}()[\]]+)`;
  const parts = new RegExp(`^(?:(?:global)?${ids}|(?:group${ids})?(?:local${ids})?)$`).exec(text);
  if (!parts || text === '')
    throw new Refusal(`Name a work-item by its global id or its group and local ids: ${FOCUS_USAGE}.`);
  const [globalId, groupId, localId] = parts.slice(1).map((part?: string) => part?.match(/-?\d+/g)?.map(Number));
  return { globalId, groupId, localId };
}

export const COMMANDS: Readonly<Record<string, Command>> = {
  focus: {
    usage: FOCUS_USAGE,
    purpose: 'Move the focus to a work-item',
    run: (model, rest) => model.focus(parseChoice(rest)),
  },
  across: {
    usage: 'across EXPRESSION',
    purpose: 'Evaluate for every work-item of the group',
    run: (model, rest, frame) =>
      model
        .evaluateAcross(rest, frame)
        .map(({ globalId, value }) => `${bracedIdText(globalId)}: ${value}`)
        .join('\n'),
  },
  writer: {
    usage: 'writer ELEMENT',
    purpose: 'Go to the last write of an element',
    run(model, rest, frame) {
      // The stop that follows a writer says the same.
      const { description, writer } = model.lastWrite(rest, frame);
      return writer ? undefined : description;
    },
  },
  until: {
    usage: 'until barrier|group|kernel',
    purpose: 'Run to the next one',
    run: (model, rest) => model.runTo(rest as 'barrier'),
  },
  mode: {
    usage: 'mode group|work-item',
    purpose: 'Step in lockstep, or one work-item alone',
    run: (model, rest) => model.setStepMode(rest as StepMode),
  },
  device: {
    usage: `device ${DEVICE_CHOICES.join('|')}`,
    purpose: 'Choose where later kernels run',
    run: (model, rest) => model.setDevice(rest as DeviceChoice),
  },
  help: {
    usage: 'help',
    purpose: 'List the commands; anything else is a C++ expression',
    run: () =>
      Object.values(COMMANDS)
        .map(({ usage, purpose }) => `${purpose}: ${usage}`)
        .join('\n'),
  },
};

/** Returns nothing if the line is no command. A variable named like a command wins wherever it could be meant. */
export function runCommand(
  model: Controls,
  line: string,
  frame: number | undefined,
  isVariable: (name: string) => boolean,
): string | undefined {
  const [, name, rest = ''] = /^\s*([a-z]+)(?:\s+(.*?))?\s*$/s.exec(line) ?? [];
  if (!Object.hasOwn(COMMANDS, name) || (!/^[\w$]/.test(rest) && isVariable(name))) return undefined;
  return COMMANDS[name].run(model, rest, frame) ?? '';
}
