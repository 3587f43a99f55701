import { DebugSession, Event, Response } from '@vscode/debugadapter';
import type { DebugProtocol as Protocol } from '@vscode/debugprotocol';
import type { StepKind } from '../runtime/debug/places/motion';
import { HOST_THREAD } from '../runtime/debug/protocol';
import { Refusal } from '../runtime/debug/refusal';
import { withPlainQuotes } from '../runtime/findings/finding-text';
import type { GpuConnector } from '../runtime/platform/gpu/protocol';
import type { Platform } from '../runtime/platform/platform';
import { BreakpointBook } from './breakpoint-book';
import { Client } from './client';
import { DebuggedProgram } from './debugged-program';
import { EXCEPTION_FILTERS } from './exception-filters';
import { type Handlers, inspectionHandlers } from './inspection-requests';
import { runRequestOf } from './launch-arguments';
import type { Ask } from './program-link';
import type { ArgumentsOf, CustomRequest, LaunchArguments, ReplyOf } from './requests';
import { RunReporter, type SessionListener } from './run-reporter';

export interface SessionOptions {
  readonly gpu?: GpuConnector;
  /** Folders in which every program may open files. */
  readonly allow?: readonly string[];
  readonly listener?: SessionListener;
}

const CAPABILITIES: Protocol.Capabilities = {
  exceptionBreakpointFilters: EXCEPTION_FILTERS,
  supportsCompletionsRequest: true,
  supportsConditionalBreakpoints: true,
  supportsConfigurationDoneRequest: true,
  supportsDataBreakpoints: true,
  supportsDelayedStackTraceLoading: true,
  supportsEvaluateForHovers: true,
  supportsExceptionInfoRequest: true,
  supportsFunctionBreakpoints: true,
  supportsHitConditionalBreakpoints: true,
  supportsLogPoints: true,
  supportsReadMemoryRequest: true,
  supportsSetExpression: true,
  supportsSetVariable: true,
  supportsSingleThreadExecutionRequests: true,
  supportsStepBack: true,
  supportsTerminateRequest: true,
  supportsValueFormattingOptions: true,
  supportsWriteMemoryRequest: true,
};

const LAUNCH_GRACE_MS = 100;

/** The client has no place for the refusal of one of these but a notification. */
const SHOWN_REFUSALS = ['stepBack', 'reverseContinue'];

type CustomHandlers = { [Name in CustomRequest]: (args: ArgumentsOf<Name>) => Promise<ReplyOf<Name>> };

/** One debug session. Give it to VS Code as an inline adapter, or call `start` with a pair of streams. */
export class SyclDebugSession extends DebugSession {
  private readonly client: Client;
  private readonly breakpoints: BreakpointBook;
  private readonly ask: Ask = (method, ...operands) => this.program.ask(method, ...operands);
  private readonly handlers: Handlers;
  private onConfigured?: () => void;
  private readonly configured = new Promise<void>((resolve) => (this.onConfigured = resolve));
  private launched?: DebuggedProgram;

  constructor(
    private readonly platform: Platform,
    private readonly options: SessionOptions = {},
  ) {
    super();
    this.client = new Client(platform, (event, body) => this.sendEvent(new Event(event, body)));
    this.breakpoints = new BreakpointBook(platform, this.client, () => this.modelToBindIn());
    this.handlers = {
      ...this.lifeHandlers(),
      ...this.controlHandlers(),
      ...inspectionHandlers(this.client, this.ask, (line) => this.program.takesAsInput(line)),
      ...this.customHandlers(),
    };
  }

  override dispose(): void {
    this.launched?.abandon();
  }

  override shutdown(): void {
    this.dispose();
    super.shutdown();
  }

  protected override dispatchRequest(request: Protocol.Request): void {
    void this.answer(request);
  }

  private async answer(request: Protocol.Request): Promise<void> {
    const { command } = request;
    const response: Protocol.Response = new Response(request);
    try {
      if (!Object.hasOwn(this.handlers, command)) throw new Refusal(`SYCL Scope has no request named ${command}.`);
      response.body = await this.handlers[command]((request.arguments ?? {}) as never);
    } catch (error) {
      const message =
        error instanceof Refusal ? error.message : `The ${command} request is malformed: ${String(error)}`;
      // A failed build is already in the console and among the findings, but a wrong setting is not.
      const showUser = SHOWN_REFUSALS.includes(command) || (command === 'launch' && !this.launched?.hasFindings);
      // Braces in `format` would be taken for variables.
      Object.assign(response, {
        success: false,
        message,
        body: { error: { id: 1, format: '{message}', variables: { message }, showUser } },
      });
    }
    this.sendResponse(response);
    if (command === 'initialize') this.client.send('initialized', undefined);
    if (command === 'disconnect') this.shutdown();
  }

  /** A client may send `launch` and its breakpoints together, in either order, or wait for each reply in turn. */
  private async modelToBindIn(): Promise<Ask | undefined> {
    if (!this.launched) await new Promise<void>((resolve) => this.platform.later(LAUNCH_GRACE_MS, resolve));
    return this.launched?.model();
  }

  private get program(): DebuggedProgram {
    if (!this.launched) throw new Refusal('No program has been launched.');
    return this.launched;
  }

  private lifeHandlers(): Handlers {
    return {
      initialize: (abilities: Protocol.InitializeRequestArguments) => {
        if (abilities.pathFormat === 'uri') throw new Refusal('SYCL Scope takes paths, not URIs.');
        this.client.abilities = abilities;
        return CAPABILITIES;
      },
      launch: (settings: LaunchArguments) => {
        if (this.launched) throw new Refusal('This session has launched its program already.');
        const request = { ...runRequestOf(this.platform, settings, this.options.allow), gpu: this.options.gpu };
        const reporter = new RunReporter(this.client, this.options.listener);
        this.launched = new DebuggedProgram(
          this.platform,
          this.client,
          reporter,
          this.breakpoints,
          request,
          settings,
          this.configured,
        );
        return this.launched.whenBuilt();
      },
      configurationDone: () => this.onConfigured?.(),
      terminate: () => this.program.terminate(),
      disconnect: () => this.dispose(),
    };
  }

  private controlHandlers(): Handlers {
    const { ask, breakpoints } = this;
    const step = (how: StepKind) => (args: Protocol.NextArguments) =>
      ask('step', args.threadId, how, args.singleThread || undefined);
    return {
      setBreakpoints: (args: Protocol.SetBreakpointsArguments) => breakpoints.setLines(args),
      setFunctionBreakpoints: (args: Protocol.SetFunctionBreakpointsArguments) => breakpoints.setFunctions(args),
      setDataBreakpoints: (args: Protocol.SetDataBreakpointsArguments) => breakpoints.setData(args),
      setExceptionBreakpoints: (args: Protocol.SetExceptionBreakpointsArguments) => breakpoints.setFilters(args),
      continue: () => ask('resume').then(() => ({ allThreadsContinued: true })),
      next: step('over'),
      stepIn: step('in'),
      stepOut: step('out'),
      stepBack: ({ threadId }: Protocol.StepBackArguments) => ask('stepBack', threadId),
      reverseContinue: () => ask('reverseContinue'),
      pause: () => this.program.pause(),
      threads: async () => ({
        threads: (this.launched?.halt && (await ask('threads').catch(() => undefined))) ?? [HOST_THREAD],
      }),
      exceptionInfo: () => {
        const finding = this.program.halt?.finding;
        if (!finding) throw new Refusal('The program is not stopped at a finding.');
        const notes = finding.related.map(({ line, message }) => `Line ${line}: ${message}`);
        const description = [finding.message, ...notes, ...(finding.hint ? [finding.hint] : [])].join('\n');
        return { exceptionId: finding.code, description: withPlainQuotes(description), breakMode: 'always' };
      },
    };
  }

  private customHandlers(): CustomHandlers {
    const { ask } = this;
    return {
      'sycl/status': async () => (this.program.halt ? ask('status') : this.program.status),
      'sycl/setDevice': ({ device }) => ask('setDevice', device),
      'sycl/setStepMode': ({ mode }) => ask('setStepMode', mode),
      'sycl/taskGraph': () => this.program.taskGraph(),
      'sycl/focus': (choice) => ask('focus', choice),
      'sycl/runTo': ({ target }) => ask('runTo', target),
      'sycl/goTo': (place) => this.program.goTo(place),
      'sycl/lastWrite': ({ expression, frameId }) => ask('lastWrite', expression, frameId),
      'sycl/selectFrame': ({ frameId }) => ask('selectFrame', frameId),
      'sycl/place': () => ask('place'),
      'sycl/workItems': async () => ({ items: await ask('workItems') }),
      'sycl/evaluateAcross': async ({ expression, frameId }) => ({
        values: await ask('evaluateAcross', expression, frameId),
      }),
      'sycl/barriers': () => ask('barriers'),
      'sycl/gridValues': ({ expression, limit }) => ask('gridValues', expression, limit),
      'sycl/memories': async () => ({ memories: await ask('memories') }),
      'sycl/memory': (window) => ask('memory', window),
      'sycl/locate': async ({ expression, among = [] }) => ({ element: await ask('locate', expression, among) }),
    };
  }
}
