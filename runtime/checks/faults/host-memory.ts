import type { KernelFault } from '../../cpu/events';
import type { PointerType, SourceType } from '../../llvm/source-type';
import { elementName, elementOf } from '../element-names';
import { hostViewOf } from '../host/host-variables';
import type { Explanation } from '../wording';
import { FaultChecker } from './fault-checker';

interface CapturedPointer {
  readonly name: string;
  readonly type: PointerType;
  readonly target: number;
}

function pointersIn(closure: DataView, name: string, type: SourceType, offset: number): CapturedPointer[] {
  if (type.kind === 'pointer') return [{ name, type, target: closure.getUint32(offset, true) }];
  if (type.kind !== 'record' || type.template.startsWith('sycl::')) return [];
  const own = type.template.startsWith('std::');
  return type.members.flatMap((member) => {
    const path = own ? name : [name, member.name].filter(Boolean).join('.');
    return pointersIn(closure, path, member.type, offset + member.offset);
  });
}

/** Reports `device-access-to-host-memory` in kernels. */
export class HostMemoryChecker extends FaultChecker {
  kernelFault(fault: KernelFault): void {
    if (fault.kind !== 'bad-access' || fault.problem !== 'host-memory') return;
    const deed = `${this.culprit(fault)} ${fault.write ? 'writes' : 'reads'}`;
    this.report('device-access-to-host-memory', fault, () => this.explain(deed, fault.address, fault.size));
  }

  private explain(deed: string, address: number, size: number): Explanation {
    const pointers = this.hostPointers().filter(({ target }) => target <= address);
    const pointer: CapturedPointer | undefined = pointers.sort((a, b) => b.target - a.target)[0];
    const variable = hostViewOf(this.run.host, undefined, address);
    const unreachable = 'is in host memory, which a device cannot reach';
    const hint =
      'Allocate the memory with `sycl::malloc_shared`, copy it to memory from `sycl::malloc_device`, or put it in a buffer.';
    if (
      !pointer ||
      (variable && variable.address > pointer.target && address >= pointer.target + pointer.type.target.size)
    ) {
      const element = variable ? `${elementName(variable, undefined, address, size)}, but that` : 'an object that';
      return { message: `${deed} ${element} ${unreachable}`, hint };
    }
    const { name, type, target } = pointer;
    const isThis = /(^|\.)(__)?this$/.test(name);
    const through = isThis || type.reference ? 'variable' : 'pointer';
    const view = {
      name: isThis ? '' : name,
      through,
      element: type.target,
      address: target,
      range: [],
      extents: [],
    } as const;
    const element = elementOf(view, address, size).replace(/^\./, '');
    if (isThis) {
      return {
        message: `${deed} the member \`${element}\` through the captured \`this\`, and the object ${unreachable}`,
        hint: '`[=]` captures the pointer `this`, not the members. Copy the member to a local variable before the kernel, or capture `*this`.',
      };
    }
    if (type.reference) {
      return {
        message: `${deed} \`${element}\`, which is captured by reference and so ${unreachable}`,
        hint: 'Capture by value, with `[=]`. To get a result back, write it to USM or through an accessor.',
      };
    }
    const origin = variable && variable.name !== name ? `\`${name}\` points into \`${variable.name}\`, which` : 'that';
    return { message: `${deed} \`${element}\`, but ${origin} ${unreachable}`, hint };
  }

  private hostPointers(): CapturedPointer[] {
    const { closure, kernel } = this.view.launch;
    if (!kernel.functionObject) return [];
    const bytes = new DataView(closure.buffer, closure.byteOffset, closure.byteLength);
    const pointers = pointersIn(bytes, '', kernel.functionObject.type, kernel.functionObject.offset);
    return pointers.filter(({ target }) => target !== 0 && !this.run.allocations.find(target));
  }
}
