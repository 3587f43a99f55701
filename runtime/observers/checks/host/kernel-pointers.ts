import type { Allocation } from '../../../base/allocation';
import type { SourceLocation } from '../../../base/source-location';
import { addressAt, type Part, referencesIn, sourceNameOf } from '../../../compiler/abi/closure';
import { accessorLayout, heldPointer } from '../../../compiler/abi/sycl-classes';
import type { Launch } from '../../../compiler/kernel/launch';
import { leavesOf } from '../../../compiler/kernel/leaves';
import type { Kernel } from '../../../compiler/kernel/kernel';
import type { HostAccess } from '../../../run/host-process';
import type { Observer } from '../../../run/observers';
import type { Run } from '../../../run/run';
import { overlap } from '../byte-ranges';
import { contentsOf, lineKey } from '../subjects';
import { noteAt, reportAt } from '../wording';

/** Reports command groups that use, on the host, memory that their accessors give only to the kernel. */
export class KernelPointerChecker implements Observer {
  /** Only a line's first local accessor is watched, so that many short commands stay cheap. */
  private readonly watchedLines = new Set<string>();
  private readonly watches = new Map<Allocation, () => void>();
  private hasAccessors = false;

  constructor(private readonly run: Pick<Run, 'allocations' | 'findings' | 'host'>) {}

  allocated(allocation: Allocation): void {
    const { kind, address, size, createdAt } = allocation;
    this.hasAccessors ||= kind === 'local' || kind === 'buffer';
    if (kind !== 'local' || this.watchedLines.has(lineKey(createdAt))) return;
    this.watchedLines.add(lineKey(createdAt));
    this.watches.set(allocation, this.run.host.watch(address, size));
  }

  freed(allocation: Allocation): void {
    this.watches.get(allocation)?.();
    this.watches.delete(allocation);
  }

  hostAccess(access: HostAccess): void {
    const { findings, host } = this.run;
    for (const allocation of this.watches.keys()) {
      if (access.kind === 'free' || !overlap(access, allocation)) continue;
      findings.explain(contentsOf(allocation));
      reportAt(findings, 'host-access-to-device-memory', host.location(), () => ({
        message: `the host ${access.kind}s local memory, which exists only while a work-group runs`,
        related: noteAt(allocation.createdAt, 'the local accessor is made here'),
        hint: 'Use the local accessor inside the kernel. Each work-group must fill its own, and then pass a barrier.',
      }));
    }
  }

  kernelCaptured({ kernel, closure }: Launch): void {
    if (!this.hasAccessors || !kernel.functionObject) return;
    for (const part of referencesIn(kernel.functionObject.type)) {
      if (accessorLayout(part.type)) continue;
      const offset = kernel.functionObject.offset + part.offset + heldPointer(part.type)!.offset;
      const allocation = this.run.allocations.find(addressAt(closure, offset));
      if (allocation?.kind !== 'local' && allocation?.kind !== 'buffer') continue;
      if (!allocation.freed && usesArgument(kernel, offset)) this.report(part, allocation);
    }
  }

  private report(part: Part, allocation: Allocation): void {
    const { findings, host } = this.run;
    const isLocal = allocation.kind === 'local';
    const declaredAt = declarationOf(host, String(part.path[0].key));
    reportAt(findings, 'host-access-to-device-memory', declaredAt ?? host.location(), () => ({
      message: `\`${sourceNameOf(part)}\` is taken from ${isLocal ? 'a local accessor' : 'an accessor'} on the host, where it does not point to the ${isLocal ? "work-group's" : "device's"} memory`,
      related: [
        ...noteAt(declaredAt && host.location(), 'this kernel captures and uses it'),
        ...noteAt(allocation.createdAt, `the ${isLocal ? 'local accessor' : 'buffer'} is made here`),
      ],
      hint: 'Capture the accessor itself, and take the pointer inside the kernel.',
    }));
  }
}

/** A member that the kernel ignores may hold anything. */
function usesArgument(kernel: Kernel, offset: number): boolean {
  return leavesOf(kernel.lower('checked')).some((leaf) => leaf.kind === 'argument' && leaf.offset === offset);
}

function declarationOf(host: Run['host'], name: string): SourceLocation | undefined {
  const [frame] = host.stack();
  const line = frame?.variables().findLast((variable) => variable.name === name)?.line;
  return line ? { file: frame.location.file, line, column: 0 } : undefined;
}
