import { utf8Bytes } from '../base/bytes';
import type { MainChannel } from '../platform/channel';
import type { RunRequest } from './request';

/** Returns a function that sends the program its next chunk of input. The input is not touched before the first call. */
export function inputFeed(channel: MainChannel<Uint8Array>, input: RunRequest['stdin']): () => Promise<void> {
  let chunks: AsyncIterator<string | Uint8Array> | undefined;
  return async () => {
    chunks ??= input?.[Symbol.asyncIterator]();
    // Input that fails has ended.
    const chunk: string | Uint8Array = (await chunks?.next().catch(() => undefined))?.value ?? '';
    channel.send(typeof chunk === 'string' ? utf8Bytes(chunk) : new Uint8Array(chunk));
  };
}
