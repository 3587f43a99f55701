import type { DebugProtocol } from '@vscode/debugprotocol';
import type { LaunchArguments } from '../../debug-adapter/requests';
import { type SessionOptions, SyclDebugSession } from '../../debug-adapter/session';
import { nodePlatform as platform } from '../../runtime/platform/node/node-platform';

// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Body = any;

/** Talks to a debug session in this process, by the protocol's own messages. Call `close` when done. */
export class DebugClient {
  readonly events: DebugProtocol.Event[] = [];
  private readonly session: SyclDebugSession;
  private readonly replies = new Map<number, (response: DebugProtocol.Response) => void>();
  private lastSeq = 0;
  private stopsTaken = 0;
  private onEvent = () => {};

  constructor(options?: SessionOptions) {
    this.session = new SyclDebugSession(platform, options);
    this.session.onDidSendMessage((sent) => {
      const message = JSON.parse(JSON.stringify(sent));
      if (message.type === 'response') return this.replies.get(message.request_seq)!(message);
      this.events.push(message);
      this.onEvent();
    });
  }

  /** Rejects with the message of a refusal. */
  request(command: string, args?: object): Promise<Body> {
    return new Promise((resolve, reject) => {
      const seq = ++this.lastSeq;
      this.replies.set(seq, ({ success, body, message }) => (success ? resolve(body) : reject(new Error(message))));
      this.session.handleMessage({ type: 'request', seq, command, arguments: args } as DebugProtocol.Request);
    });
  }

  /** Builds the program. It starts at `configurationDone`. */
  async launch(settings: LaunchArguments): Promise<void> {
    await this.request('initialize', { adapterID: 'sycl', pathFormat: 'path' });
    await this.request('launch', settings);
  }

  /** The next `stopped` or `exited` event that no earlier call has returned. */
  async nextStop(): Promise<DebugProtocol.Event> {
    return this.until(
      () => this.events.filter(({ event }) => ['stopped', 'exited'].includes(event))[this.stopsTaken],
    ).then((event) => (this.stopsTaken++, event));
  }

  async until<Found>(find: () => Found | undefined): Promise<Found> {
    for (;;) {
      const found = find();
      if (found) return found;
      await new Promise<void>((resolve) => (this.onEvent = resolve));
    }
  }

  output(category: string): string {
    const outputs = this.events.filter(({ event, body }) => event === 'output' && body.category === category);
    return outputs.map(({ body }) => body.output).join('');
  }

  close(): void {
    this.session.dispose();
  }
}
