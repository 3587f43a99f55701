import { type AccessBatch, Event, type LaunchView } from '../../run/kernel-events';
import type { ByteRange } from '../../run/command';

/** Finds the groups that write some bytes from the events of checked code, so that no other has to be interpreted. */
export class WriterScan {
  /** The last group that wrote any of them. */
  group?: number;

  constructor(
    private readonly view: LaunchView,
    private readonly ranges: readonly ByteRange[],
  ) {}

  read({ group, words, length }: AccessBatch): void {
    const { sites } = this.view;
    for (const { address, size } of this.ranges) {
      for (let at = 0; at < length; at += Event.Words) {
        if (words[at + 2] >= address + size) continue;
        const site = sites[words[at]];
        const written =
          site.kind === 'write' ? words[at + 3] : site.kind === 'atomic' && words[at + 3] & Event.Wrote ? site.size : 0;
        if (written > 0 && words[at + 2] + written > address) this.group = group;
      }
    }
  }
}
