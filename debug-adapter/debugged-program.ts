import type { Halt } from '../runtime/debug/places/motion';
import type { DebugEvent } from '../runtime/debug/messages';
import { HOST_THREAD } from '../runtime/debug/protocol';
import { Refusal } from '../runtime/debug/refusal';
import { withPlainQuotes } from '../runtime/findings/finding-text';
import type { RunRequest } from '../runtime/session/request';
import type { Platform } from '../runtime/platform/platform';
import type { BreakpointBook } from './breakpoint-book';
import type { Client } from './client';
import { ProgramInput } from './program-input';
import { type Ask, ProgramLink } from './program-link';
import type { DebugStatus, LaunchArguments, Place, TaskGraph } from './requests';
import type { RunReporter } from './run-reporter';

/** The worker may be busy with a slow question, and Stop does not wait for that. */
const GRAPH_PATIENCE_MS = 200;

/** A launched program through its whole life, which takes several runs where a lesson goes back. */
export class DebuggedProgram {
  /** Why it is stopped, while it is. */
  halt?: Halt;
  status: DebugStatus;
  /** The build failed for a reason that has a line. */
  hasFindings = false;
  private readonly input: ProgramInput;
  private link: ProgramLink;
  private finalGraph?: TaskGraph;
  private started = false;
  private pauseAtStart = false;
  private abandoned = false;

  /** It is built at once, and starts when `configured` says that the client has set its breakpoints. */
  constructor(
    private readonly platform: Platform,
    private readonly client: Client,
    private readonly reporter: RunReporter,
    private readonly breakpoints: BreakpointBook,
    private readonly request: RunRequest,
    private readonly settings: LaunchArguments,
    private readonly configured: Promise<void>,
  ) {
    this.status = { stopped: false, device: settings.device ?? 'cpu', stepMode: settings.stepMode ?? 'group' };
    this.input = new ProgramInput(platform, settings, request.cwd!, {
      say: (message) => this.reporter.say(message),
      waits: () => client.send('sycl/inputWanted', {}),
    });
    this.link = this.run();
  }

  readonly ask: Ask = async (method, ...operands) => {
    if (!this.started) await this.link.built;
    return this.link.ask(method, ...operands);
  };

  /** Refuses with the first reason why the program could not be built. */
  async whenBuilt(): Promise<void> {
    if (await this.link.built) return;
    const { findings, error, stopped } = await this.link.report;
    if (stopped) return;
    const [first] = findings;
    this.hasFindings = first !== undefined;
    throw new Refusal(
      first ? `${first.file}:${first.line}: ${first.message}` : (error ?? 'The program could not be built.'),
    );
  }

  /** The debug model, unless the program has none. */
  async model(): Promise<Ask | undefined> {
    return !this.settings.noDebug && (await this.link.built) && this.link.debugging ? this.link.ask : undefined;
  }

  /** It does not wait for the program to hear of it, which may be waiting for the GPU. */
  pause(): void {
    if (this.started) this.ask('pause').catch(() => {});
    else if (this.settings.noDebug) throw new Refusal('The program runs without the debugger.');
    else this.pauseAtStart = true;
  }

  /** Whether a line of the console was taken as the program's input. */
  takesAsInput(line: string): boolean {
    return !this.halt && this.input.offer(line);
  }

  async taskGraph(): Promise<TaskGraph> {
    return this.finalGraph ?? this.ask('taskGraph');
  }

  async goTo(place: Place): Promise<void> {
    if (await this.ask('goTo', place)) return;
    this.link.stop();
    this.link = this.run(place);
    this.halt = undefined;
    this.onEvent({ kind: 'resumed' });
    this.onEvent({ kind: 'status', status: { ...this.status, stopped: false, launch: undefined, remark: undefined } });
  }

  /** The task graph outlives a program that is ended at a stop. */
  async terminate(): Promise<void> {
    const graph = this.halt && this.ask('taskGraph').catch(() => undefined);
    const patience = new Promise<void>((resolve) => this.platform.later(GRAPH_PATIENCE_MS, resolve));
    const last = await Promise.race([graph, patience]);
    if (last) this.onEvent({ kind: 'ended', graph: last });
    this.link.stop();
  }

  /** Ends the program, and the client hears no more. */
  abandon(): void {
    this.abandoned = true;
    this.link.stop();
  }

  private run(place?: Place): ProgramLink {
    const { noDebug, stopOnEntry = false } = this.settings;
    const request = {
      ...this.request,
      stdin: this.input.stream(),
      settings: { ...this.request.settings, device: this.status.device },
    };
    const onEvent = (event: DebugEvent): void => void (link === this.link && this.onEvent(event));
    const link: ProgramLink = new ProgramLink(
      this.platform,
      request,
      this.reporter.listener(),
      noDebug ? undefined : onEvent,
    );
    this.started = false;
    const start = async (): Promise<void> => {
      if (noDebug || !(await link.built)) return;
      await this.breakpoints.install(link.ask);
      await link.ask('setStepMode', this.status.stepMode);
      await this.configured;
      this.started = true;
      await link.ask('start', stopOnEntry || this.pauseAtStart, place);
    };
    // If the program cannot start, that is because it has ended, and its report says why.
    start().catch(() => link.stop());
    void link.report.then((report) => {
      if (link !== this.link || this.abandoned) return;
      this.halt = undefined;
      this.status = { ...this.status, stopped: false, launch: undefined, remark: undefined };
      if (report.coverage) this.client.send('sycl/status', this.status);
      this.reporter.conclude(report);
      // The reply to a launch that failed comes first.
      this.platform.soon(() => {
        this.client.send('exited', { exitCode: report.exitCode });
        this.client.send('terminated', undefined);
      });
    });
    return link;
  }

  private onEvent(event: DebugEvent): void {
    const { client } = this;
    switch (event.kind) {
      case 'stopped':
        return this.stopped(event.halt, event.thread);
      case 'resumed':
        return client.send('continued', { threadId: HOST_THREAD.id, allThreadsContinued: true });
      case 'status':
        this.status = event.status;
        if (!event.status.stopped) this.halt = undefined;
        if (event.changed && client.abilities.supportsInvalidatedEvent)
          client.send('invalidated', { areas: ['variables'] });
        return client.send('sycl/status', event.status);
      case 'ended':
        this.finalGraph = event.graph;
        return client.send('sycl/taskGraph', event.graph);
    }
  }

  private stopped(halt: Halt, threadId: number): void {
    const { reason, remark, finding, breakpoints } = halt;
    this.halt = halt;
    this.reporter.endProgress();
    if (remark) this.reporter.say(remark);
    this.client.send('stopped', {
      reason,
      threadId,
      allThreadsStopped: true,
      description: finding ? `Paused on ${finding.code}` : reason === 'goto' ? 'Paused' : undefined,
      text: finding ? withPlainQuotes(finding.message) : remark,
      hitBreakpointIds: breakpoints && [...breakpoints],
    });
  }
}
