// Host code that misuses its own variables and heap. The program goes on.
import { hostElementName, hostViews } from '../checks/host/host-variables';
import { lineKey } from '../checks/subjects';
import { counted, findingAt, FREED_BLOCK_HINT, noteAt } from '../checks/wording';
import type { Run } from '../run';
import type { ByteRange } from '../scheduler/command';
import type { HostProcess } from './host-process';

export function reportHeapMisuse(run: Run, access: ByteRange): void {
  const { host, findings, settings } = run;
  const block = host.misusedBlock(access.address, access.size)!;
  if (!block.freedAt) return reportOverrun(run, access, block);
  if (settings.disabledChecks.includes('use-after-free')) return;
  findings.report(`use-after-free heap ${lineKey(block.freedAt)}`, () =>
    findingAt('use-after-free', host.location(), {
      message: `the host uses ${hostElementName(host, undefined, access.address)} after it was freed`,
      related: noteAt(block.freedAt, 'the memory is freed here'),
      hint: FREED_BLOCK_HINT,
    }),
  );
}

/** Host code has stepped off `object`, which is a variable or a block of the heap. */
export function reportOverrun({ host, findings, settings }: Run, access: ByteRange, object: ByteRange): void {
  if (settings.disabledChecks.includes('out-of-bounds')) return;
  const at = host.location();
  findings.report(`out-of-bounds ${lineKey(at)}`, () =>
    findingAt('out-of-bounds', at, {
      message: describe(host, access, object),
      hint: 'Indices run from 0 to one less than the size. `new T[n]` counts elements, and `malloc` counts bytes.',
    }),
  );
}

function describe(host: HostProcess, access: ByteRange, object: ByteRange): string {
  const start = (access.address - object.address) | 0;
  const offset = start < 0 ? start : Math.max(start, object.size);
  const views = hostViews(host).filter(({ address }) => address === object.address);
  const view = views.find(({ whole, size }) => whole && size === object.size) ?? views[0];
  let element = view?.element;
  if (element?.kind === 'array') element = element.element;
  if (!view || !element?.size || element.size > object.size || object.size % element.size !== 0) {
    return `the host uses byte ${offset} of ${view ? `\`${view.name}\`, which` : 'a block that'} has ${counted(object.size, 'byte')}`;
  }
  const index = Math.floor(offset / element.size);
  return `the host uses \`${view.name}[${index}]\`, but \`${view.name}\` has room for ${counted(object.size / element.size, 'element')}`;
}
