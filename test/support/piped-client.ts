import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import type { Body } from '../debug/client';

/** Speaks the Debug Adapter Protocol to a `syclscope dap` process. */
export class PipedClient {
  private readonly messages: Body[] = [];
  private unread = Buffer.alloc(0);
  private lastSeq = 0;

  constructor(private readonly child: ChildProcessWithoutNullStreams) {
    child.stdout.on('data', (chunk: Buffer) => {
      this.unread = Buffer.concat([this.unread, chunk]);
      for (let header; (header = /^Content-Length: (\d+)\r\n\r\n/.exec(this.unread.toString('latin1', 0, 40)));) {
        const end = header[0].length + Number(header[1]);
        if (this.unread.length < end) break;
        this.messages.push(JSON.parse(this.unread.toString('utf8', header[0].length, end)));
        this.unread = this.unread.subarray(end);
      }
    });
  }

  async request(command: string, args?: object): Promise<Body> {
    const seq = ++this.lastSeq;
    const text = JSON.stringify({ seq, type: 'request', command, arguments: args });
    this.child.stdin.write(`Content-Length: ${Buffer.byteLength(text)}\r\n\r\n${text}`);
    const { success, message, body } = await this.receive(({ request_seq }) => request_seq === seq);
    if (!success) throw new Error(message);
    return body;
  }

  /** The first message, past or future, that `wanted` accepts. */
  async receive(wanted: (message: Body) => boolean): Promise<Body> {
    while (!this.messages.some(wanted)) await once(this.child.stdout, 'data');
    return this.messages.find(wanted);
  }
}
