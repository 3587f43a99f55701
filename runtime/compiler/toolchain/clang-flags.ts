import { ATTRIBUTE_MACROS } from './source-rewriting';
import type { Standard } from './standards';
import { SYCL_INCLUDE, SYSROOT } from './library-files';

const TARGET_FLAGS = [
  '-triple',
  'wasm32-unknown-wasip1',
  '-ffp-contract=off',
  '-disable-free',
  '-disable-llvm-verifier',
];

/** Code generation lowers exceptions to calls that `host/exceptions.ts` serves. */
export const OBJECT_FLAGS = ['-emit-obj', '-mllvm', '-enable-emscripten-cxx-exceptions'];

/** From instrumented IR to an object file. */
export const CODE_GENERATION_FLAGS = [...TARGET_FLAGS, ...OBJECT_FLAGS, '-O0', '-x', 'ir'];

const SYSTEM_FOLDERS = [
  SYCL_INCLUDE,
  `${SYSROOT}/include/c++/v1`,
  `${SYSROOT}/include`,
  `${SYSROOT}/include/wasm32-wasip1`,
];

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

/** What a precompiled header and the sources that use it must agree on. */
export function languageFlags(standard: Standard): string[] {
  return [
    ...TARGET_FLAGS,
    `-std=${standard}`,
    ...['-resource-dir', SYSROOT, '-isysroot', SYSROOT, '-nostdsysteminc', '-nobuiltininc'],
    ...SYSTEM_FOLDERS.flatMap((folder) => ['-internal-isystem', folder]),
    ...[...PLATFORM_MACROS, ...ATTRIBUTE_MACROS].map((macro) => `-D${macro}`),
    ...['-fgnuc-version=4.2.1', '-fcxx-exceptions', '-fexceptions', '-mconstructor-aliases', '-fno-threadsafe-statics'],
    // size_t has 32 bits here, so `range<1>{n}` narrows where it would not on a 64-bit machine.
    ...['-Wno-c++11-narrowing', '-Wno-c++11-narrowing-const-reference'],
    // g++ takes variable-length arrays quietly, and only Clang reads the attributes that we rewrite.
    ...['-Wno-vla-cxx-extension', '-Wno-gcc-compat'],
    ...['-fno-validate-pch', '-fno-caret-diagnostics', '-ferror-limit', '20', '-ftemplate-backtrace-limit=0'],
  ];
}

export const IR_FLAGS = ['-emit-llvm', '-O0', '-disable-O0-optnone', '-disable-llvm-passes'];

/** `standalone` describes every type that is used, also those such as std::string that libc++ instantiates itself. */
export const DEBUG_FLAGS = [
  '-debug-info-kind=standalone',
  '-debug-info-macro',
  '-dwarf-version=5',
  '-fdebug-compilation-dir=/',
];
