import { hostElementName, hostViews } from './host-variables';
import { lineKey } from '../subjects';
import { afterBlockFreed, counted, findingAt, reportAt } from '../wording';
import type { FindingCode } from '../../../findings/finding';
import type { Observer } from '../../../run/observers';
import type { Run } from '../../../run/run';
import type { ByteRange } from '../../../run/command';
import type { HostProcess } from '../../../run/host-process';

/** Reports host code that misuses its own variables and heap. The program goes on. */
export class MisusedObjectChecker implements Observer {
  constructor(
    private readonly run: Pick<Run, 'host' | 'findings'>,
    private readonly wants: (code: FindingCode) => boolean,
  ) {}

  hostHeapMisuse(access: ByteRange): void {
    const { host, findings } = this.run;
    const block = host.misusedBlock(access.address, access.size)!;
    if (!block.freedAt) return this.hostOverrun(access, block);
    if (!this.wants('use-after-free')) return;
    findings.report(`use-after-free heap ${lineKey(block.freedAt)}`, () => {
      const deed = `the host uses ${hostElementName(host, undefined, access.address)}`;
      return findingAt('use-after-free', host.location(), afterBlockFreed(deed, block.freedAt));
    });
  }

  hostOverrun(access: ByteRange, object: ByteRange): void {
    if (!this.wants('out-of-bounds')) return;
    const { host, findings } = this.run;
    reportAt(findings, 'out-of-bounds', host.location(), () => ({
      message: describe(host, access, object),
      hint: 'Indices run from 0 to one less than the size. `new T[n]` counts elements, and `malloc` counts bytes.',
    }));
  }
}

function describe(host: HostProcess, access: ByteRange, object: ByteRange): string {
  const start = access.address - object.address;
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
