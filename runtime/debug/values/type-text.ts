import { ADDRESS_SPACES, MEMORY_ORDERS, MEMORY_SCOPES } from '../../compiler/abi/enums';
import type { SourceType } from '../../compiler/llvm/source-type';

/** Clang spells an enumerator among template arguments as `(sycl::access_mode)2`. */
const ENUMERATORS = new Map<string, readonly string[]>([
  ['access_mode', ['read', 'write', 'read_write', 'discard_write', 'discard_read_write', 'atomic']],
  ['target', ['device', 'host_task', 'constant_buffer', 'local', 'host_buffer']],
  ['access::address_space', ADDRESS_SPACES.map((space) => `${space}_space`)],
  ['access::decorated', ['no', 'yes', 'legacy']],
  ['access::placeholder', ['false_t', 'true_t']],
  ['memory_order', MEMORY_ORDERS],
  ['memory_scope', MEMORY_SCOPES],
]);

const NESTED = '(?:[^<>]|<(?:[^<>]|<[^<>]*>)*>)*';
const STANDARD_DEFAULTS = new RegExp(
  `, std::(?:allocator|char_traits|default_delete|less|hash|equal_to)<${NESTED}>`,
  'g',
);

function withoutDefaults(name: string): string {
  const shorter = name.replace(STANDARD_DEFAULTS, '').replaceAll(' >', '>');
  return shorter === name ? name : withoutDefaults(shorter);
}

/** A type's name as one would write it. */
export function typeText({ name }: SourceType): string {
  return withoutDefaults(name)
    .replace(/\(sycl::([\w:]+)\)(\d+)/g, (cast, type: string, value: string) => {
      const enumerator = ENUMERATORS.get(type)?.[Number(value)];
      return enumerator ? `${type}::${enumerator}` : cast;
    })
    .replace(/(, target::device)?, access::placeholder::false_t>/g, '>')
    .replaceAll('std::basic_string<char>', 'std::string')
    .replace(/(?<=[<, ]\d+)U?L{0,2}\b/g, '');
}
