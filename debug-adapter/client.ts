import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Platform } from '../runtime/platform/platform';
import type { CustomEvents } from './requests';

interface StandardEvents {
  initialized: undefined;
  output: DebugProtocol.OutputEvent['body'];
  stopped: DebugProtocol.StoppedEvent['body'];
  continued: DebugProtocol.ContinuedEvent['body'];
  breakpoint: DebugProtocol.BreakpointEvent['body'];
  invalidated: DebugProtocol.InvalidatedEvent['body'];
  progressStart: DebugProtocol.ProgressStartEvent['body'];
  progressUpdate: DebugProtocol.ProgressUpdateEvent['body'];
  progressEnd: DebugProtocol.ProgressEndEvent['body'];
  exited: DebugProtocol.ExitedEvent['body'];
  terminated: undefined;
}

type Events = StandardEvents & CustomEvents;

/** The other end of the protocol: what it said of itself, and the way to tell it things. */
export class Client {
  abilities: Partial<DebugProtocol.InitializeRequestArguments> = {};

  constructor(
    private readonly platform: Platform,
    readonly send: <Name extends keyof Events>(event: Name, body: Events[Name]) => void,
  ) {}

  /** What to add to one of the client's lines to get one that counts from 1. */
  get lineShift(): number {
    return this.abilities.linesStartAt1 === false ? 1 : 0;
  }

  get columnShift(): number {
    return this.abilities.columnsStartAt1 === false ? 1 : 0;
  }

  locate(at: {
    file: string;
    line: number;
    column?: number;
  }): Pick<DebugProtocol.StackFrame, 'source' | 'line' | 'column'> {
    const source = { name: this.platform.paths.basename(at.file), path: at.file };
    return { source, line: at.line - this.lineShift, column: (at.column ?? 1) - this.columnShift };
  }
}
