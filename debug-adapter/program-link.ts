import type { DebugModel } from '../runtime/debug/debug-model';
import type { DebugCall, DebugEvent, DebugMethod, DebugReply } from '../runtime/debug/messages';
import { Refusal } from '../runtime/debug/refusal';
import type { MainChannel } from '../runtime/platform/channel';
import type { RunHandle, RunListener, RunReport, RunRequest } from '../runtime/session/request';
import { startRun } from '../runtime/session/start-run';
import type { Platform } from '../runtime/platform/platform';

export type Ask = <Method extends DebugMethod>(
  method: Method,
  ...operands: Parameters<DebugModel[Method]>
) => Promise<ReturnType<DebugModel[Method]>>;

const ENDED = 'The program has ended.';

/** One run of the program, and the line to the debug model on its worker. */
export class ProgramLink {
  readonly report: Promise<RunReport>;
  /** True once the program is built, and false if it ends before that. */
  readonly built: Promise<boolean>;
  private readonly run: RunHandle;
  private readonly channel?: MainChannel<DebugCall>;
  private readonly waiting = new Map<number, (reply: DebugReply) => void>();
  private lastId = 0;
  private ended = false;

  /** Without `onEvent`, the program just runs. */
  constructor(platform: Platform, request: RunRequest, listener: RunListener, onEvent?: (event: DebugEvent) => void) {
    let settle: (built: boolean) => void;
    this.built = new Promise((resolve) => (settle = resolve));
    this.channel =
      onEvent &&
      platform.openChannel<DebugCall, DebugEvent | DebugReply>((message) => {
        // What the program printed before this comes first.
        this.run.flush();
        if ('id' in message) this.waiting.get(message.id)?.(message);
        else if (message.kind === 'ready') settle(true);
        else onEvent(message);
      });
    const progress: RunListener['progress'] = (step) => {
      listener.progress?.(step);
      if (step.kind === 'started' && !onEvent) settle(true);
    };
    this.run = startRun(platform, { ...request, debugChannel: this.channel?.handle }, { ...listener, progress });
    this.report = this.run.report.then((report) => {
      // The worker's last words to the debugger may still be on their way.
      this.channel?.flush();
      this.ended = true;
      this.channel?.close();
      for (const [id, reply] of this.waiting) reply({ kind: 'refusal', id, message: ENDED });
      settle(false);
      return report;
    });
  }

  get debugging(): boolean {
    return this.channel !== undefined && !this.ended;
  }

  readonly ask: Ask = (method, ...operands) =>
    new Promise((resolve, reject) => {
      if (!this.debugging) throw new Refusal(this.ended ? ENDED : 'The program runs without the debugger.');
      const id = ++this.lastId;
      this.waiting.set(id, (reply) => {
        this.waiting.delete(id);
        if (reply.kind === 'result') resolve(reply.result as ReturnType<DebugModel[typeof method]>);
        else reject(new Refusal(reply.message));
      });
      this.channel!.send({ id, method, operands });
    });

  stop(): void {
    this.run.stop();
  }
}
