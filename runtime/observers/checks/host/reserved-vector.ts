// A vector whose `reserve` should have been a `resize`.
import type { SourceLocation } from '../../../base/source-location';
import type { BufferState, Command } from '../../../run/command';
import type { KernelFault } from '../../../run/kernel-faults';
import type { Cause, Observer } from '../../../run/observers';
import type { Run } from '../../../run/run';
import { noteAt } from '../wording';
import { type HostView, hostViews } from './host-variables';

/** The heap does not know who asked for a block, so this goes by the source: the nearest such call before a running line. */
function reserveCall({ host, sources }: Pick<Run, 'host' | 'sources'>, name: string): SourceLocation | undefined {
  const call = new RegExp(`\\b${/\w*$/.exec(name)![0]}\\s*(\\.|->)\\s*reserve\\s*\\(`);
  for (const { location } of host.stack()) {
    const lines = sources.linesOf(location.file).slice(0, location.line);
    const index = lines.findLastIndex((text) => call.test(text.split('//')[0]));
    if (index >= 0) return { file: location.file, line: index + 1, column: lines[index].search(call) + 1 };
  }
  return undefined;
}

/** `views` are the names of one object, and `needed` is how many bytes of it the program takes to be there. */
export function reservedOnly(
  run: Pick<Run, 'host' | 'sources'>,
  views: readonly HostView[],
  needed: number,
): Cause | undefined {
  const vectors = views.filter(({ size, capacity = 0 }) => size < needed && needed <= capacity);
  const at = vectors.map(({ name }) => reserveCall(run, name)).find(Boolean);
  // A vector that has grown has spare room too.
  if (!at && !vectors.some(({ size }) => size === 0)) return undefined;
  return {
    related: noteAt(at, '`reserve` makes room, but adds no elements'),
    hint: `\`${vectors[0].name}\` has the capacity, but not the size. Call \`resize\` in place of \`reserve\`.`,
  };
}

/** Explains a kernel's overrun of a buffer that was made from a vector with room, but no elements. */
export class EmptyBufferWitness implements Observer {
  private readonly causes = new WeakMap<BufferState, Cause>();
  private running?: Command;

  constructor(private readonly run: Pick<Run, 'host' | 'sources'>) {}

  bufferCreated(buffer: BufferState): void {
    if (buffer.size > 0 || buffer.ownedAddress === undefined) return;
    const views = hostViews(this.run.host).filter(({ address }) => address === buffer.ownedAddress);
    const cause = reservedOnly(this.run, views, 1);
    if (cause) this.causes.set(buffer, cause);
  }

  commandStarted(command: Command): void {
    this.running = command;
  }

  causeOfFault(fault: KernelFault): Cause | undefined {
    const allocation = 'allocation' in fault ? fault.allocation : undefined;
    const used = allocation && this.running?.requirements.find(({ buffer }) => buffer.device === allocation);
    return used && this.causes.get(used.buffer);
  }
}
