import { latin1Text, utf8Bytes } from '../../base/bytes';
import { INLINED_SYMBOLS } from '../host/inline-checks';
import { DATA_START, FAR_WINDOW, siteWordsSymbol, STACK_TOP, staticsSymbol } from '../abi/host-layout';
import { LIBM_NAMES } from '../host/libm';
import { codeGenerationFlags } from './clang-flags';
import { BUILD_FOLDER } from './compiler-files';
import { CPP_UNITS } from './cpp-library';
import { bytesOf } from './file-part';
import type { BuildContext, LazyObject, Libraries } from './libraries';
import { CPP_OBJECTS, openClangFiles, SYSROOT } from './library-files';

const LIBRARY_FOLDER = `${SYSROOT}/lib/wasm32-wasip1`;
const WRAPPED = ['malloc', 'calloc', 'realloc', 'aligned_alloc', 'posix_memalign', 'free'];
const EMULATED = ['getpid', 'mman', 'process-clocks', 'signal'];

/** Code generation calls these without marking them as imports. */
const IMPORT_LIST = `${BUILD_FOLDER}/imports`;
const IMPORTED = ['getTempRet0', 'llvm_eh_typeid_for', '__resumeException'];

const LINK_FLAGS = [
  `${LIBRARY_FOLDER}/crt1-command.o`,
  ...['--start-lib', ...Object.keys(CPP_UNITS).map((name) => `${CPP_OBJECTS}/${name}.o`), '--end-lib'],
  ...[`-L${LIBRARY_FOLDER}`, '-lc-printscan-long-double', '-lc'],
  ...EMULATED.map((name) => `-lwasi-emulated-${name}`),
  `${SYSROOT}/lib/wasm32-unknown-wasip1/libclang_rt.builtins.a`,
  ...['--stack-first', '-z', `stack-size=${STACK_TOP}`, `--global-base=${DATA_START}`, `--max-memory=${FAR_WINDOW}`],
  ...['--strip-all', '--threads=1', '-O0', '--export-table', '--export=__stack_pointer'],
  `--allow-undefined-file=${IMPORT_LIST}`,
  ...WRAPPED.map((name) => `--wrap=${name}`),
  ...[...LIBM_NAMES, ...INLINED_SYMBOLS].map((name) => `--export=${name}`),
];

/** What the linker printed, with C++ names as users write them and as the IR does. */
export interface LinkFailure {
  readonly demangled: string;
  readonly mangled: string;
  isInCLibrary(name: string): boolean;
}

function objectOf(ir: string, { cache, tools, platform }: BuildContext, libraries: Libraries): LazyObject {
  const source = `${BUILD_FOLDER}/unit.ll`;
  const args = [...codeGenerationFlags('-O0'), source];
  const key = platform.digestOf(libraries.compilerVersion, ir, ...args);
  const generate = (): Uint8Array => {
    const { output, messages } = tools.clang(args, { trees: [new Map([[source, utf8Bytes(ir)]])] });
    if (!output) throw new Error(`Generating the host code failed:\n${messages.slice(0, 2000)}`);
    return output;
  };
  return { key, contents: () => cache.obtain('object', key, generate).contents };
}

/** Makes a WebAssembly program of the instrumented IR of each translation unit. */
export function link(units: readonly string[], context: BuildContext, libraries: Libraries): Uint8Array | LinkFailure {
  const usesSycl = units.some((ir) => ir.includes('4sycl'));
  const libraryObjects = [...libraries.supportObjects(), ...(usesSycl ? [libraries.syclObject()] : [])];
  // The user's objects come first, so that the instrumented copy of an inline function is the one that is kept.
  const objects = [...units.map((ir) => objectOf(ir, context, libraries)), ...libraryObjects];
  const files = objects.map((_, index) => `${BUILD_FOLDER}/${index}.o`);
  const tables = units.flatMap((_, unit) => [staticsSymbol(unit), siteWordsSymbol(unit)]);
  const args = [...files, ...LINK_FLAGS, ...tables.map((symbol) => `--export=${symbol}`)];
  const key = context.platform.digestOf(...objects.map((object) => object.key), ...args);
  const stored = context.cache.read('program', key);
  if (stored) return stored;

  const libraryContents = libraryObjects.map((object) => object.contents());
  context.beginStep('Linking', { slow: false });
  const contents = [...objects.slice(0, units.length).map((object) => object.contents()), ...libraryContents];
  const tree = new Map(files.map((file, index) => [file, contents[index]]));
  const inputs = { trees: [tree.set(IMPORT_LIST, utf8Bytes(IMPORTED.join('\n')))] };
  const { output, messages } = context.tools.link(args, inputs);
  if (!output) {
    const mangled = context.tools.link([...args, '--no-demangle'], inputs).messages;
    // An archive starts with the list of its symbols.
    const archive = latin1Text(bytesOf(openClangFiles(context.platform).get(`${LIBRARY_FOLDER}/libc.a`)!));
    const symbols = archive.slice(0, archive.indexOf('\0asm'));
    return { demangled: messages, mangled, isInCLibrary: (name) => symbols.includes(`\0${name}\0`) };
  }
  context.cache.write('program', key, output);
  return output;
}
