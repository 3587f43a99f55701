// The rules of the specification's chapter on the device compiler, as findings.
import type { Finding, RelatedLocation } from '../../findings/finding';
import type { SourceLocation } from '../../base/source-location';
import type { LlvmFunction } from '../llvm/module';
import { findMember } from '../llvm/source-type';
import { findDisagreement } from './capture-agreement';
import type { CompiledKernel } from './compiled-kernel';
import { findUncopyable } from './device-copyable';
import { typesOf } from './kernel-entries';
import { KernelRejection } from './lowering/rejection';

export function checkRestrictions(
  kernels: readonly CompiledKernel[],
  hostEntries: ReadonlyMap<CompiledKernel, LlvmFunction>,
): Finding[] {
  const findings = kernels.flatMap(
    (kernel) => checkPasses(kernel, hostEntries.get(kernel)) ?? checkCaptures(kernel) ?? checkCode(kernel) ?? [],
  );
  if (findings.length === 0) return checkNames(kernels);
  // Several kernels may call one faulty function.
  const keys = findings.map(({ file, line, message }) => `${file} ${line} ${message}`);
  return findings.filter((_, index) => keys.indexOf(keys[index]) === index);
}

function restriction(at: SourceLocation, message: string, hint?: string, related: RelatedLocation[] = []): Finding {
  return {
    code: 'kernel-restriction',
    severity: 'error',
    file: at.file,
    line: at.line,
    column: at.column,
    message,
    hint,
    related,
  };
}

/** Where to report what has no line of its own. */
function declarationOf({ functionObject, entry }: CompiledKernel): SourceLocation {
  const type = functionObject?.type;
  return (
    (type?.kind === 'record' && type.declaredAt) || { file: entry.module.debugInfo.userFiles()[0], line: 1, column: 1 }
  );
}

function checkCode(kernel: CompiledKernel): Finding | undefined {
  try {
    kernel.inline('checked');
    return undefined;
  } catch (error) {
    if (!(error instanceof KernelRejection)) throw error;
    const chain: RelatedLocation[] = [];
    for (let call = error.position?.call; call?.caller; call = call.caller.call) {
      const { file, line, column } = call.caller;
      chain.unshift({ file, line, column, message: `\`${call.name}\` is called here` });
    }
    chain.unshift({ ...declarationOf(kernel), message: 'in this kernel' });
    const message = error.libraryCall ? `${error.message} (inside \`${error.libraryCall}\`)` : error.message;
    return { ...restriction(error.position ?? declarationOf(kernel), message, error.hint, chain), code: error.code };
  }
}

/** `onHost` is the kernel's entry in the host's pass, if the device had a pass of its own. */
function checkPasses(kernel: CompiledKernel, onHost: LlvmFunction | undefined): Finding | undefined {
  if (!onHost) return undefined;
  const kernelAt = declarationOf(kernel);
  if (onHost === kernel.entry) {
    return restriction(
      kernelAt,
      'the host launches this kernel, but it is missing where `__SYCL_DEVICE_ONLY__` is defined',
      'The device compiles only the kernels that it sees. Move the launch out of the `#if`, and give it the same types on both sides.',
    );
  }
  const [host, device] = [typesOf(onHost).body, typesOf(kernel.entry).body];
  const own = findMember(host, 'user_kernel');
  const found =
    (own && findDisagreement(own.type, kernel.functionObject!.type)) ??
    findDisagreement(host, device, { name: '', declaredAt: kernelAt });
  if (!found) return undefined;
  const { name, difference, declaredAt = kernelAt } = found;
  return restriction(
    declaredAt,
    `${name ? `the kernel's capture \`${name}\`` : 'what the kernel captures'} ${difference}`,
    'Captures are copied to the device byte for byte, so they must not depend on `__SYCL_DEVICE_ONLY__`. Name them in the capture list, or use them outside the `#if` too.',
    declaredAt.line === kernelAt.line ? [] : [{ ...kernelAt, message: 'in this kernel' }],
  );
}

function checkCaptures(kernel: CompiledKernel): Finding | undefined {
  const { functionObject, entry } = kernel;
  const culprit = functionObject && findUncopyable(functionObject.type, entry.module);
  if (!culprit) return undefined;
  const { name, type, declaredAt } = culprit;
  const typeName = type.template.replace('std::basic_', 'std::');
  const what = name ? `captures \`${name}\`, whose type \`${typeName}\`` : `is a \`${typeName}\`, which`;
  const hint = type.template.startsWith('sycl::')
    ? 'That object belongs to host code. Capture an accessor, a USM pointer or a plain value instead.'
    : 'Captures are copied to the device byte for byte. Put the data in a buffer or in USM, and capture an accessor or a pointer.';
  const kernelAt = declarationOf(kernel);
  const related = declaredAt && declaredAt.line !== kernelAt.line ? [{ ...kernelAt, message: 'in this kernel' }] : [];
  return restriction(declaredAt ?? kernelAt, `the kernel ${what} is not device copyable`, hint, related);
}

function checkNames(kernels: readonly CompiledKernel[]): Finding[] {
  const firstByName = new Map<string | object, CompiledKernel>();
  return kernels.flatMap((kernel) => {
    const { nameType, functionObject } = kernel;
    if (nameType?.kind !== 'record' || !functionObject) return [];
    const { identity } = nameType;
    const first = firstByName.get(identity) ?? firstByName.set(identity, kernel).get(identity)!;
    if (sameType(first, kernel)) return [];
    const related = [{ ...declarationOf(first), message: 'the other kernel of that name' }];
    const hint =
      'Give each kernel a name of its own, or leave the name out. In a template, the name must depend on its parameters.';
    return [
      restriction(
        declarationOf(kernel),
        `the kernel name \`${nameType.name}\` is used for two different kernels`,
        hint,
        related,
      ),
    ];
  });
}

function sameType(left: CompiledKernel, right: CompiledKernel): boolean {
  const [one, other] = [left, right].map(({ functionObject }) => functionObject!.type);
  return one.kind === 'record' && other.kind === 'record' && one.identity === other.identity;
}
