import type { Readable } from 'node:stream';
import { MainChannel } from './channel';

/** Hands the program its standard input, a chunk each time that it asks. The stream is not touched before that. */
export class InputFeed {
  private readonly channel = new MainChannel<Uint8Array, never>(() => {});
  readonly handle = this.channel.handle;
  private stopListening?: () => void;

  constructor(private readonly stream: Readable | undefined) {}

  supply(): void {
    const { stream } = this;
    if (!stream?.readable) return this.channel.send(new Uint8Array(0));
    const answer = (chunk: string | Uint8Array): void => {
      this.stopListening?.();
      this.channel.send(new Uint8Array(Buffer.from(chunk)));
    };
    const end = (): void => answer('');
    this.stopListening = () => {
      stream.off('data', answer).off('end', end).off('error', end).off('close', end).pause();
    };
    stream.on('data', answer).on('end', end).on('error', end).on('close', end).resume();
  }

  close(): void {
    this.stopListening?.();
    this.channel.close();
  }
}
