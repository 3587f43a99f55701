// The words for each way in which host code can fail.
import type { FindingCode } from '../../findings/finding';
import type { Allocation } from '../../base/allocation';
import type { SourceLocation } from '../../base/source-location';
import type { HostAccess } from '../../run/host-process';
import { ADDRESS_SPACE, isUnwrittenMark, NULL_GUARD, STACK_SIZE } from '../../compiler/abi/host-layout';
import type { HostSite } from '../../compiler/host/sites';

export interface Crash {
  readonly code: FindingCode;
  readonly message: string;
  readonly hint?: string;
  /** By default, the line that is running. */
  readonly location?: SourceLocation;
}

const MEBIBYTE = 1 << 20;
const POINTER_HINT =
  'Check that the pointer is initialised, that its allocation succeeded, and that the index is in range.';

const BUILTIN_TYPES: Readonly<Record<string, string>> = {
  b: 'bool',
  c: 'char',
  d: 'double',
  f: 'float',
  i: 'int',
  j: 'unsigned int',
  l: 'long',
  m: 'unsigned long',
  PKc: 'const char *',
};

/** Spells a type's mangled name without its template arguments, which is enough to name an exception. */
export function typeName(mangled: string): string {
  if (Object.hasOwn(BUILTIN_TYPES, mangled)) return BUILTIN_TYPES[mangled];
  let rest = mangled.replace(/^N/, '').replace(/^St/, '3std');
  const parts: string[] = [];
  for (let digits; (digits = /^\d+/.exec(rest)?.[0]); rest = rest.slice(digits.length + Number(digits))) {
    parts.push(rest.slice(digits.length, digits.length + Number(digits)));
  }
  return parts.filter((part) => !part.startsWith('_')).join('::') || mangled;
}

export function uncaughtException(mangledType: string, what: string | undefined): Crash {
  const message = `uncaught exception of type ${typeName(mangledType)}${what ? `: ${what}` : ''}`;
  return { code: 'crash', message };
}

/** `entered` is the function that did not fit, where that is known. */
export function stackOverflow(entered?: HostSite): Crash {
  const limit = `the stack's ${STACK_SIZE / MEBIBYTE} MiB`;
  const [largest] = (entered?.function.variables ?? [])
    .map(({ variable }) => variable)
    .sort((a, b) => b.type.size - a.type.size);
  if (!largest || largest.type.size < MEBIBYTE) {
    const hint = 'Look for recursion that never ends, or for a very large local array.';
    return { code: 'crash', message: `stack overflow: the calls in progress need more than ${limit}`, hint };
  }
  return {
    code: 'crash',
    message: `stack overflow: '${largest.name}' takes ${(largest.type.size / MEBIBYTE).toFixed(1)} MiB of ${limit}`,
    hint: 'Keep large arrays on the heap, for example in a std::vector.',
    location: largest.declaredAt,
  };
}

/** `value` is the whole of the pointer, of which the access has only 32 bits. */
export function wildAccess({ kind, address, size }: HostAccess, value: bigint): Crash {
  const verb = kind === 'read' ? 'reads' : 'writes';
  if (address < NULL_GUARD)
    return { code: 'crash', message: `host code ${verb} through a null pointer`, hint: POINTER_HINT };
  const whole = BigInt.asUintN(64, value);
  if (isUnwrittenMark(Number(whole >> 32n))) {
    const hint = 'Give the pointer a value where it is declared.';
    return { code: 'uninitialized-read', message: `host code ${verb} through a pointer that nothing has set`, hint };
  }
  const isHuge = size === ADDRESS_SPACE - 1;
  const amount = isHuge ? '4 GiB or more' : `${size} bytes`;
  return {
    code: isHuge || whole >= ADDRESS_SPACE ? 'out-of-bounds' : 'crash',
    message: `host code ${verb} ${amount} at 0x${whole.toString(16)}, outside the program's memory`,
    hint: POINTER_HINT,
  };
}

export function invalidFree(allocation: Allocation | undefined): Crash {
  if (allocation?.kind.startsWith('usm-')) {
    const hint = 'Release it with sycl::free(pointer, queue).';
    return { code: 'invalid-free', message: 'USM memory is passed to free or delete', hint };
  }
  return {
    code: 'invalid-free',
    message: 'free or delete is given a pointer that is already freed, or that malloc or new did not return',
  };
}

export function deviceOnly(intrinsic: string): Crash {
  const feature = /stream|atomic|fence|barrier/.exec(intrinsic)?.[0];
  const subject = feature ? `a SYCL ${feature}` : 'a work-item or its group';
  return { code: 'unsupported', message: `host code uses ${subject}, which works only inside a kernel` };
}

/** V8 tells traps apart only by their messages. */
export function trap({ message }: WebAssembly.RuntimeError): Crash {
  const crash = (text: string, hint?: string): Crash => ({ code: 'crash', message: text, hint });
  if (message.includes('by zero')) return crash('host code divides an integer by zero');
  if (message.includes('unrepresentable')) return crash('an integer division in host code overflows');
  if (/null function|signature|table index/.test(message)) {
    return crash('host code calls through a function pointer or an object that is null or invalid');
  }
  if (message.includes('out of bounds')) {
    return crash("host code uses an address outside the program's memory", POINTER_HINT);
  }
  return crash(
    'host code reached a place that it must never reach',
    'A function that returns a value may have come to its end without a return statement.',
  );
}
