// The C and C++ libraries are compiled already, so what their functions touch is checked where they are called.
import { latin1Text } from '../../base/bytes';
import type { LlvmModule } from '../llvm/module';
import type { Operand } from '../llvm/operands';

/** `text` reads a NUL-terminated string. The factors in `size` give a number of bytes. */
export type LibraryAccess =
  | { readonly kind: 'text'; readonly pointer: string }
  /** Reads one byte at least, unless `limit` is 0. */
  | { readonly kind: 'search'; readonly pointer: string; readonly limit: Operand }
  | {
      readonly kind: 'read' | 'copy' | 'compare' | 'write';
      readonly pointer: string;
      readonly size: readonly Operand[];
    }
  | { readonly kind: 'write-up-to'; readonly pointer: string; readonly end: string };

type Rule = (operands: readonly Operand[], module: LlvmModule) => LibraryAccess[];

/** The size is the product of the arguments at `factors`. Without any, only the first byte is certain. */
const access =
  (kind: 'read' | 'copy' | 'compare' | 'write') =>
  (pointer: number, ...factors: number[]): Rule =>
  (operands) => [{ kind, pointer: operands[pointer].text, size: factors.map((index) => operands[index]) }];
const read = access('read');
const write = access('write');
const text =
  (pointer: number): Rule =>
  (operands) => [{ kind: 'text', pointer: operands[pointer].text }];

const search =
  (pointer: number, limit: number): Rule =>
  (operands) => [{ kind: 'search', pointer: operands[pointer].text, limit: operands[limit] }];

const sorted: Rule = ([first, last]) => [{ kind: 'write-up-to', pointer: first.text, end: last.text }];

const scanned =
  (first: number): Rule =>
  (operands) =>
    operands.slice(first).map((operand) => ({ kind: 'write', pointer: operand.text, size: [] }));

/** The strings that a literal format prints. One with a precision need not be terminated. */
const printed =
  (format: number): Rule =>
  (operands, module) => {
    const literal = module.global(operands[format].text)?.initializer;
    if (literal?.kind !== 'bytes') return [];
    const conversions = latin1Text(literal.bytes)
      .replaceAll('%%', '')
      .match(/%[^a-zA-Z]*[hlLjzt]*[a-zA-Z]/g);
    let index = format;
    return (conversions ?? []).flatMap((conversion): LibraryAccess[] => {
      index += conversion.split('*').length;
      const operand: Operand | undefined = operands[index];
      const whole = /^[^.l]*s$/.test(conversion) && operand?.type.kind === 'pointer';
      return whole ? [{ kind: 'text', pointer: operand.text }] : [];
    });
  };

const STRING = '_ZNK?St3__212basic_stringIc\\w+?EE';

const RULES: readonly (readonly [names: string, operands: number, ...rules: Rule[]])[] = [
  ['(llvm\\.)?mem(cpy|move)(\\..*)?', 3, access('copy')(1, 2), write(0, 2)],
  ['(llvm\\.)?memset(\\..*)?', 3, write(0, 2)],
  ['memcmp|bcmp', 3, access('compare')(0, 2), access('compare')(1, 2)],
  ['w?memchr', 3, search(0, 2)],
  ['strnlen', 2, search(0, 1)],
  ['strlen|puts|fputs|strr?chr|strdup|ato[ifl]|atoll|strto(f|d|u?ll?)', 1, text(0)],
  ['strcmp|strcasecmp|strstr|strc?spn', 2, text(0), text(1)],
  ['strncmp', 3, search(0, 2), search(1, 2)],
  ['strcpy|strcat', 2, text(1), write(0)],
  ['strncpy', 3, search(1, 2), write(0, 2)],
  ['fwrite', 4, read(0, 1, 2)],
  ['fread|qsort', 4, write(0, 1, 2)],
  ['fgets', 3, write(0)],
  ['p?write', 3, read(1, 2)],
  ['p?read', 3, write(1, 2)],
  ['printf', 1, printed(0)],
  ['fprintf', 2, printed(1)],
  ['sprintf', 2, printed(1), write(0)],
  ['snprintf', 3, printed(2), write(0, 1)],
  ['scanf', 1, scanned(1)],
  ['fscanf', 2, scanned(2)],
  ['sscanf', 2, text(0), scanned(2)],
  ['(modf|frexp)f?', 2, write(1)],
  ['_ZNSt3__26__sortIRNS_6__less.*', 3, sorted],
  ['_ZNSt3__213basic_ostreamIc\\w+5writeEPKc.', 3, read(1, 2)],
  ['_ZNSt3__213basic_istreamIc\\w+4readEPc.', 3, write(1, 2)],
  ['_ZNSt3__213basic_istreamIc\\w+(rsER.|7getlineEPc.c)', 2, write(1)],
  [`${STRING}(6__init|6append|6assign|17__assign_external)EPKcm`, 3, read(1, 2)],
  [`${STRING}(6append|6assign|17__assign_external|7compare)EPKc`, 2, text(1)],
];

const PATTERNS = RULES.map(([names]) => new RegExp(`^@(${names})$`));
const ruleIndices = new Map<string, number>();

/** Whether the undefined function `name` may be the C or C++ library's, as opposed to the user's or our own. */
export function isLibraryFunction(name: string): boolean {
  return /^@(_ZNK?St3__2|(?!_Z|llvm\.|__scope_|__cxa_|")\w)/.test(name);
}

/** Whether it returns memory from the heap without clearing it. */
export function isAllocation(name: string): boolean {
  return /^@(malloc|aligned_alloc|posix_memalign|_Zn[aw]m(St11align_val_t)?(RKSt9nothrow_t)?)$/.test(name);
}

/** What a call of the undefined function `name` will touch, as far as that is known. */
export function libraryAccesses(name: string, operands: readonly Operand[], module: LlvmModule): LibraryAccess[] {
  let index = ruleIndices.get(name);
  if (index === undefined) ruleIndices.set(name, (index = PATTERNS.findIndex((pattern) => pattern.test(name))));
  if (index < 0) return [];
  const [, count, ...rules] = RULES[index];
  if (operands.length < count) return [];
  const pointers = new Set(operands.filter(({ type }) => type.kind === 'pointer').map((operand) => operand.text));
  return rules.flatMap((rule) => rule(operands, module)).filter(({ pointer }) => pointers.has(pointer));
}
