// Writes the C++ side of the tables in this folder. Clang gets it from memory, so it cannot fall behind them.
import { utf8Bytes } from '../../base/bytes';
import { LIBRARY_ROOT } from '../../base/guest-paths';
import { CARRIED_FUNCTIONS, PROGRAM_PREFIX, UNCHANGED_FUNCTIONS } from './c-library';
import { type Enumeration, SUPPORT_ENUMS, SYCL_ENUMS } from './enums';
import { SUPPORT_CONSTANTS } from './host-layout';
import { SUPPORT_IMPORTS, SUPPORT_MODULE, SYCL_IMPORTS, SYCL_MODULE } from './imports';
import type { Struct } from './struct';
import { SUPPORT_STRUCTS, SYCL_STRUCTS } from './structs';

const PREAMBLE = `// SYCL Scope writes this header from the tables in runtime/compiler/abi/.
#pragma once
#include <stddef.h>
#include <stdint.h>
`;

function snakeCase(name: string): string {
  return name.replace(/-|(?<=[a-z])(?=[A-Z])/g, '_').toLowerCase();
}

function inNamespace(qualified: string, declare: (name: string) => string[]): string {
  const at = qualified.lastIndexOf('::');
  return [`namespace ${qualified.slice(0, at)} {`, ...declare(qualified.slice(at + 2)), '}\n'].join('\n');
}

function declareEnum([qualified, [values, prefix]]: [string, Enumeration]): string {
  const enumerators = Array.isArray(values)
    ? values
    : Object.entries(values).map(([name, bits]) => `${name} = ${bits}`);
  const text = enumerators.map((each) => snakeCase(prefix ? `${prefix}_${each}` : each)).join(', ');
  return inNamespace(qualified, (name) => [`${prefix ? 'enum' : 'enum class'} ${name} { ${text} };`]);
}

/** Clang checks the layout that the runtime has worked out. */
function declareStruct({ name: qualified, fields, size }: Struct): string {
  return inNamespace(qualified, (struct) => [
    `struct ${struct} {`,
    ...fields.map(({ name, type, count }) => `  ${type} ${snakeCase(name)}${count ? `[${count}]` : ''};`),
    '};',
    `static_assert(sizeof(${struct}) == ${size});`,
    ...fields.map(({ name, offset }) => `static_assert(offsetof(${struct}, ${snakeCase(name)}) == ${offset});`),
  ]);
}

function declareImports(namespace: string, module: string, table: Record<string, string>): string {
  const declarations = Object.entries(table).map(([name, signature]) => {
    const attributes = `[[clang::import_module("${module}"), clang::import_name("${name}")]]`;
    return `${attributes} ${signature.replace('(', `${snakeCase(name)}(`)} noexcept;`;
  });
  return inNamespace(`${namespace}::`, () => declarations);
}

function defineList(macro: string, names: readonly string[]): string {
  return `#define ${macro}(EACH) ${names.map((name) => `EACH(${name})`).join(' ')}`;
}

/** The header that joins a folder of `runtime/cpp/`, with its guest path. */
export function abiHeader(folder: 'include' | 'sycl' | 'support'): [string, Uint8Array] {
  const constants = Object.entries(SUPPORT_CONSTANTS).map(
    ([name, value]) => `constexpr uintptr_t ${snakeCase(name)} = ${value};`,
  );
  const [file, ...parts] = {
    include: [
      'sycl/detail/abi.hpp',
      ...Object.entries(SYCL_ENUMS).map(declareEnum),
      ...SYCL_STRUCTS.map(declareStruct),
    ],
    sycl: ['imports.hpp', declareImports('sycl::detail::runtime', SYCL_MODULE, SYCL_IMPORTS)],
    support: [
      'abi.hpp',
      inNamespace('scope::', () => constants),
      ...Object.entries(SUPPORT_ENUMS).map(declareEnum),
      ...SUPPORT_STRUCTS.map(declareStruct),
      declareImports('scope::host', SUPPORT_MODULE, SUPPORT_IMPORTS),
      `#define SCOPE_PROGRAM_PREFIX "${PROGRAM_PREFIX}"`,
      defineList('SCOPE_UNCHANGED_FUNCTIONS', UNCHANGED_FUNCTIONS),
      defineList('SCOPE_CARRIED_FUNCTIONS', CARRIED_FUNCTIONS),
    ],
  }[folder];
  return [`${LIBRARY_ROOT}/${folder}/${file}`, utf8Bytes([PREAMBLE, ...parts].join('\n'))];
}
