import type { FindingCode } from '../../../findings/finding';
import { NULL_GUARD } from '../../../compiler/abi/host-layout';
import type { Observer } from '../../../run/observers';
import { ProgramStop, type Run } from '../../../run/run';
import { type BufferState, type ByteRange, type Command, sizeOfNumber } from '../../../run/command';
import type { SourceLocation } from '../../../base/source-location';
import { contains, encloses, firstCommonByte } from '../byte-ranges';
import { hostMemoryName, hostViews } from '../host/host-variables';
import { reservedOnly } from '../host/reserved-vector';
import { lineKey } from '../subjects';
import { afterBlockFreed, allocationNotes, commandName, counted, type Explanation, reportAt } from '../wording';
import { fillTypeHint } from './fill-value';

const COUNT_HINT =
  "`memcpy` and `memset` count bytes, while `copy`, `fill`, `malloc_device<T>` and a buffer's range count elements.";

interface Fault extends Explanation {
  readonly code: FindingCode;
}

interface Use extends ByteRange {
  /** Such as ``the `memcpy` reads``. */
  readonly action: string;
  /** A fill needs memory that the device can reach, and a buffer needs memory that the host can. */
  readonly side?: 'host' | 'device';
  /** The mend for an overrun, if it is not the count. */
  readonly hint?: string;
}

/** Checks the memory that copies, fills and buffers are given. One that would overrun it stops the program. */
export class CopyChecker implements Observer {
  private readonly doomed = new WeakSet<Command>();
  /** The object that each line last used. Searching the host's variables is too slow for every copy of a loop. */
  private readonly objects = new Map<string, ByteRange>();

  constructor(
    private readonly run: Run,
    private readonly wants: (code: FindingCode) => boolean,
  ) {}

  /** Reporting now lets a debugger stop at the guilty line. */
  commandSubmitted(command: Command): void {
    const { action, submittedAt } = command;
    if (action.kind !== 'copy' && action.kind !== 'fill') return;
    const side = action.kind === 'fill' ? 'device' : undefined;
    const given = action.kind === 'fill' && command.label === 'fill' ? action.given : undefined;
    const hint = given && given.bytes.length > sizeOfNumber(given.element) ? fillTypeHint(given) : undefined;
    const usesOf = (ranges: readonly ByteRange[], verb: string): Use[] =>
      ranges.map(({ address, size }) => ({ address, size, side, hint, action: `${commandName(command)} ${verb}` }));
    const uses = [
      ...usesOf(action.kind === 'copy' ? action.sources : [], 'reads'),
      ...usesOf(action.targets, 'writes'),
    ];
    const fault = this.check(uses, submittedAt);
    if (fault === 'out-of-bounds') this.doomed.add(command);
    const common = action.kind === 'copy' ? firstCommonByte(action.sources, action.targets) : undefined;
    if (!fault && common !== undefined && this.wants('overlapping-copy')) this.reportOverlap(command, common);
  }

  commandStarted(command: Command): void {
    if (this.doomed.has(command)) throw new ProgramStop();
  }

  bufferCreated({ ownedAddress: address, size, createdAt }: BufferState): void {
    if (address === undefined) return;
    const use = { address, size, action: 'the buffer takes over', side: 'host' } as const;
    if (this.check([use], createdAt) === 'out-of-bounds') throw new ProgramStop();
  }

  private check(uses: readonly Use[], at: SourceLocation): FindingCode | undefined {
    const faults = uses.map((use) => this.faultOf(use, at)).filter((fault) => fault !== undefined);
    // Switching the check off must not let a copy destroy the heap.
    const fault = faults.find(({ code }) => code === 'out-of-bounds') ?? faults.find(({ code }) => this.wants(code));
    if (fault) reportAt(this.run.findings, fault.code, at, () => fault);
    return fault?.code;
  }

  private reportOverlap(command: Command, address: number): void {
    const { allocations, findings, host } = this.run;
    reportAt(findings, 'overlapping-copy', command.submittedAt, () => ({
      message: `${commandName(command)} reads and writes the same bytes of ${hostMemoryName(host, allocations.find(address), address)}`,
      hint: 'A device may copy in any order, or refuse. Copy to a second allocation, and back if need be.',
    }));
  }

  private faultOf(use: Use, at: SourceLocation): Fault | undefined {
    const { address, size } = use;
    const { host, allocations } = this.run;
    if (size === 0) return undefined;
    const deed = `${use.action} ${counted(size, 'byte')}`;
    if (address < NULL_GUARD) {
      const hint = 'Allocate the memory first. A USM allocation function returns null when it fails.';
      return outOfBounds(`${deed} through a null pointer`, hint);
    }
    const allocation = allocations.find(address);
    if (!allocation) return this.hostFaultOf(use, at, deed);
    const fits = encloses(allocation, use);
    const wrongSide = use.side === 'host' && allocation.kind === 'usm-device';
    if (fits && !allocation.freed && !wrongSide) return undefined;
    const name = hostMemoryName(host, allocation, address);
    const related = allocationNotes(allocation);
    if (fits && !allocation.freed) {
      const hint = 'Make the buffer from host memory, or pass the pointer to the kernel without a buffer.';
      const message = `${deed} of ${name}, but a buffer needs memory that the host can reach`;
      return { code: 'host-access-to-device-memory', message, related, hint };
    }
    if (fits) {
      const hint = 'Call `sycl::free` only after waiting for the last command that uses the memory.';
      return { code: 'use-after-free', message: `${deed} of ${name} after it was freed`, related, hint };
    }
    return { ...outOfBounds(overrun(deed, name, address, allocation), use.hint), related };
  }

  private hostFaultOf(use: Use, at: SourceLocation, deed: string): Fault | undefined {
    const { address, size, side } = use;
    const { host } = this.run;
    if (address + size > host.memory.bytes.length) {
      return outOfBounds(`${deed}, which reach beyond all of the program's memory`);
    }
    if (side === 'device') {
      return {
        code: 'device-access-to-host-memory',
        message: `${deed} of ${hostMemoryName(host, undefined, address)}, but the device cannot reach plain host memory`,
        hint: 'Use `std::fill` for host memory, or allocate it with `sycl::malloc_shared`.',
      };
    }
    const block = host.misusedBlock(address, size);
    if (block?.freedAt) {
      const name = hostMemoryName(host, undefined, address);
      return { code: 'use-after-free', ...afterBlockFreed(`${deed} of ${name}`, block.freedAt) };
    }
    const last = this.objects.get(lineKey(at));
    const fits = (object: ByteRange): boolean => encloses(object, use);
    if (!this.wants('out-of-bounds') || (!block && last && fits(last))) return undefined;
    const around = hostViews(host).filter(
      (view) => view.whole && (contains(view, address) || view.address === address),
    );
    if (around.length > 0 && !around.some(fits)) {
      const [{ name, element, ...object }] = around;
      const hint = element.kind === 'pointer' ? `Pass \`${name}\` itself, not its address.` : COUNT_HINT;
      const reserved = reservedOnly(this.run, around, address + size - object.address);
      return { ...outOfBounds(overrun(deed, `\`${name}\``, address, object), hint), ...reserved };
    }
    if (block) return outOfBounds(overrun(deed, hostMemoryName(host, undefined, block.address), address, block));
    this.objects.set(lineKey(at), around.find(fits) ?? { address, size });
    return undefined;
  }
}

function outOfBounds(message: string, hint = COUNT_HINT): Fault {
  return { code: 'out-of-bounds', message, hint };
}

function overrun(deed: string, name: string, address: number, { address: start, size }: ByteRange): string {
  const part = address === start ? 'of' : `from byte ${address - start} of`;
  return `${deed} ${part} ${name}, which has only ${counted(size, 'byte')}`;
}
