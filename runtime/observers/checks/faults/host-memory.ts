import type { SourceLocation } from '../../../base/source-location';
import type { FaultOf } from '../../../run/kernel-faults';
import { viewOf } from '../../../base/bytes';
import { partAt, referencesIn, sourceNameOf } from '../../../compiler/abi/closure';
import { readPointer } from '../../../compiler/llvm/data-layout';
import { findMember, type PointerType, type SourceType } from '../../../compiler/llvm/source-type';
import { elementName, elementOf } from '../element-names';
import { hostViewOf } from '../host/host-variables';
import { type Explanation, noteAt } from '../wording';
import type { Scene } from './scene';

interface CapturedPointer {
  readonly name: string;
  readonly isThis: boolean;
  /** For a reference that is a member of a captured object: where its class declares it. */
  readonly member?: { readonly declaredAt?: SourceLocation };
  readonly type: PointerType;
  readonly target: number;
}

export function explainHostMemory(fault: FaultOf<'host-memory'>, scene: Scene): Explanation {
  const { address, size } = fault;
  const deed = `${scene.culprit(fault)} ${fault.write ? 'writes' : 'reads'}`;
  const pointers = hostPointers(scene).filter(({ target }) => target <= address);
  const pointer: CapturedPointer | undefined = pointers.sort((a, b) => b.target - a.target)[0];
  const variable = hostViewOf(scene.run.host, undefined, address);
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
  const { name, isThis, member, type, target } = pointer;
  const through = isThis || type.reference ? 'variable' : 'pointer';
  const view = {
    name: isThis ? '' : name,
    through,
    element: type.target,
    address: target,
    range: [],
    extents: [],
  } as const;
  const element = (elementOf(view, address, size) + soleMember(type.target, size)).replace(/^\./, '');
  if (isThis) {
    return {
      message: `${deed} ${element ? `the member \`${element}\`` : '`*this`'} through the captured \`this\`, and the object ${unreachable}`,
      hint: '`[=]` captures the pointer `this`, not the members. Copy the member to a local variable before the kernel, or capture `*this`.',
    };
  }
  if (type.reference && member) {
    return {
      message: `${deed} \`${element}\`, but \`${name}\` is a reference member, and what it refers to ${unreachable}`,
      related: noteAt(member.declaredAt, 'the member is declared here'),
      hint: 'Capturing an object copies its references, not what they refer to. Hold the member by value, or let it refer to USM.',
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

/** `elementOf` stops at an object that is no larger than the access, though that may be to its only member. */
function soleMember(object: SourceType, size: number): string {
  const part = object.kind === 'record' && object.size === size ? partAt(object, 0) : undefined;
  const isUsers = part?.path.every(({ from }) => from.kind !== 'record' || !/^(std|sycl)::/.test(from.template));
  const name = isUsers && part?.type.size === size ? sourceNameOf(part) : '';
  return name && `.${name}`;
}

/** The captured pointers that lead into host memory. Those inside SYCL's classes are not the user's. */
function hostPointers({ run, view }: Scene): CapturedPointer[] {
  const { closure, kernel } = view.launch;
  if (!kernel.functionObject) return [];
  const bytes = viewOf(closure.subarray(kernel.functionObject.offset));
  return referencesIn(kernel.functionObject.type).flatMap((part) => {
    const { type, path, offset } = part;
    const isOurs = path.some(({ from }) => from.kind === 'record' && from.template.startsWith('sycl::'));
    if (type.kind !== 'pointer' || isOurs) return [];
    const target = readPointer(bytes, offset);
    const isThis = /^(__)?this$/.test(`${path.at(-1)?.key}`);
    if (target === 0 || run.allocations.find(target)) return [];
    const { from, key } = path.at(-1)!;
    const member = from.kind === 'record' && !from.lambda ? findMember(from, String(key)) : undefined;
    return { name: sourceNameOf(part), isThis, member, type, target };
  });
}
