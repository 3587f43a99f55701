import { ATTRIBUTE_MACROS } from './source-rewriting';
import type { Standard } from './standards';
import { C_FOLDERS, STANDARD_FOLDERS, SYCL_INCLUDE, SYSROOT } from './library-files';

const COMMON_FLAGS = ['-ffp-contract=off', '-disable-free', '-disable-llvm-verifier'];
const WASM32 = ['-triple', 'wasm32-unknown-wasip1', '-mrelocation-model', 'static', ...COMMON_FLAGS];
const WASM64 = ['-triple', 'wasm64-unknown-wasip1', ...COMMON_FLAGS];

/** From IR for wasm32 to an object file. Exceptions become calls that `host/exceptions.ts` serves. */
export function codeGenerationFlags(optimisation: string): string[] {
  return [...WASM32, '-emit-obj', '-mllvm', '-enable-emscripten-cxx-exceptions', optimisation, '-x', 'ir'];
}

function searching(folders: readonly string[]): string[] {
  return [
    ...['-resource-dir', SYSROOT, '-isysroot', SYSROOT, '-nostdsysteminc', '-nobuiltininc'],
    ...folders.flatMap((folder) => ['-internal-isystem', folder]),
  ];
}

const PLATFORM_MACROS = [
  '_GNU_SOURCE',
  '_WASI_EMULATED_GETPID',
  '_WASI_EMULATED_MMAN',
  '_WASI_EMULATED_PROCESS_CLOCKS',
  '_WASI_EMULATED_SIGNAL',
  // There is one steady clock, and `clock()` reads it too.
  ...['MONOTONIC_RAW', 'PROCESS_CPUTIME_ID', 'THREAD_CPUTIME_ID'].map((name) => `CLOCK_${name}=CLOCK_MONOTONIC`),
  // Other standard libraries still have these, and older course material uses them.
  '_LIBCPP_ENABLE_CXX17_REMOVED_RANDOM_SHUFFLE',
  '_LIBCPP_ENABLE_CXX17_REMOVED_UNARY_BINARY_FUNCTION',
  '_LIBCPP_ENABLE_CXX20_REMOVED_TYPE_TRAITS',
  // Catch2 takes every platform that it does not know to have sigaltstack.
  'CATCH_CONFIG_NO_POSIX_SIGNALS',
];

/** Clang makes these `long long` for WebAssembly. On Linux they are `long`. */
const LONG_TYPES = ['INT64', 'INT_LEAST64', 'INT_FAST64', 'INTMAX'].flatMap((name) => [
  ...[`-U__${name}_TYPE__`, `-D__${name}_TYPE__=long`],
  ...[`-U__U${name}_TYPE__`, `-D__U${name}_TYPE__=unsigned long`],
]);

/** g++ takes variable-length arrays quietly. */
const DIALECT = ['-fgnuc-version=4.2.1', '-mconstructor-aliases', '-fno-threadsafe-statics', '-Wno-vla-cxx-extension'];

/** From C++ that uses only the C library, in its own 32-bit types, to an object file. */
export const SUPPORT_FLAGS = [
  ...[...WASM32, ...searching(C_FOLDERS), ...DIALECT, ...PLATFORM_MACROS.map((macro) => `-D${macro}`)],
  ...['-std=c++17', '-emit-obj', '-O2', '-relaxed-aliasing', '-fno-builtin'],
];

/** What all 64-bit code is compiled with. */
export const TARGET_FLAGS = [
  ...[...WASM64, ...searching([SYCL_INCLUDE, ...STANDARD_FOLDERS]), ...DIALECT, ...LONG_TYPES],
  ...PLATFORM_MACROS.map((macro) => `-D${macro}`),
];

export const EXCEPTION_FLAGS = ['-fcxx-exceptions', '-fexceptions'];

/** What a precompiled header and the sources that use it must agree on. */
export function languageFlags(standard: Standard): string[] {
  return [
    ...[...TARGET_FLAGS, ...EXCEPTION_FLAGS, `-std=${standard}`, ...ATTRIBUTE_MACROS.map((macro) => `-D${macro}`)],
    // g++ only warns of `range<1>{n}` with an `int`.
    ...['-Wno-c++11-narrowing', '-Wno-c++11-narrowing-const-reference'],
    // Only Clang reads the attributes that we rewrite.
    '-Wno-gcc-compat',
    ...['-fno-validate-pch', '-fno-caret-diagnostics', '-ferror-limit', '20', '-ftemplate-backtrace-limit=0'],
  ];
}

export const IR_FLAGS = ['-emit-llvm', '-O0', '-disable-O0-optnone', '-disable-llvm-passes'];

/** To IR for a library. It is optimised only once it is for wasm32, where a pointer may be stored as an integer. */
export function libraryIrFlags(optimisation: string): string[] {
  return ['-emit-llvm', optimisation, '-disable-llvm-passes', '-relaxed-aliasing'];
}

/** `standalone` describes every type that is used, also those such as std::string that libc++ instantiates itself. */
export const DEBUG_FLAGS = [
  '-debug-info-kind=standalone',
  '-debug-info-macro',
  '-dwarf-version=5',
  '-fdebug-compilation-dir=/',
];
