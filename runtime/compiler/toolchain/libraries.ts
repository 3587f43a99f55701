import { utf8Bytes, utf8Text } from '../../base/bytes';
import type { Platform } from '../../platform/platform';
import { abiHeader } from '../abi/headers';
import { lowerToWasm32 } from '../host/wasm32/lower-unit';
import type { BuildCache, CacheEntry } from './cache';
import { codeGenerationFlags, languageFlags, libraryIrFlags, SUPPORT_FLAGS } from './clang-flags';
import type { Standard } from './standards';
import { BUILD_FOLDER } from './compiler-files';
import { digestOfPack } from './file-pack';
import type { Contents } from './file-part';
import { LIBRARY_ROOT } from '../../base/guest-paths';
import {
  clangVersion,
  type FileTree,
  type GuestFiles,
  readShippedFolder,
  readSyclHeaders,
  standardLibraryFile,
} from './library-files';
import type { LlvmTools } from './llvm-tools';

/** Which headers are precompiled. The SYCL ones are a layer on the standard ones. */
export type HeaderSet = 'standard' | 'sycl';

const STANDARD_HEADERS =
  `algorithm array atomic cassert cfloat chrono climits cmath cstddef cstdint cstdio cstdlib cstring
  exception fstream functional iomanip iostream iterator limits map memory numeric optional random sstream stdexcept
  string system_error tuple type_traits utility vector`.split(/\s+/);

/** On Linux the standard headers bring these, and programs rely on it. */
const GLIBC_NAMES = 'typedef unsigned short ushort; typedef unsigned uint; typedef unsigned long ulong;\n';

const RUN_TIME_STEP = 'Preparing the run-time library';

/** What to add to a run of Clang so that it uses precompiled headers. */
export interface Preamble {
  readonly flags: readonly string[];
  readonly files: GuestFiles;
  readonly digest: string;
}

/** An object file that is made only if a link needs it. */
export interface LazyObject {
  readonly key: string;
  contents(): Contents;
}

/** The source of the user's that a step compiles, and its size in bytes with its headers. */
export interface StepSubject {
  readonly file: string;
  readonly size: number;
}

export interface BuildContext {
  readonly platform: Platform;
  readonly tools: LlvmTools;
  readonly cache: BuildCache;
  beginStep(message: string, details: { slow: boolean; subject?: StepSubject }): void;
}

function including(headers: readonly string[]): string {
  return headers.map((header) => `#include <${header}>\n`).join('');
}

/**
 * libc++'s other headers include `<queue>`, which makes `queue` ambiguous in a program that uses the namespaces
 * `std` and `sycl`. Its guards keep it out here; a program can still include it.
 */
function standardPrelude(): string {
  const guards = (directive: string): string => `#${directive} _LIBCPP_QUEUE\n#${directive} _LIBCPP___FWD_QUEUE_H\n`;
  return guards('define') + including(STANDARD_HEADERS) + guards('undef') + GLIBC_NAMES;
}

/** What every build shares: our headers, precompiled, and our libraries. Each is compiled when first needed. */
export class Libraries {
  readonly headers: FileTree;
  /** Covers Clang and the standard library. */
  readonly compilerVersion: string;
  /** Covers everything of ours that decides how a source compiles, but for the flags. */
  readonly digest: string;
  /** The standard headers see only those of ours that stand in for a C header, such as `assert.h`. */
  private readonly standardDigest: string;
  private readonly preambles = new Map<string, Preamble>();

  constructor(private readonly context: BuildContext) {
    const { platform } = context;
    this.headers = readSyclHeaders(platform);
    this.compilerVersion = `${clangVersion(platform)} ${digestOfPack(platform, standardLibraryFile(platform))}`;
    const headers = [...this.headers];
    this.digest = platform.digestOf(this.compilerVersion, ...headers.flat(), standardPrelude());
    this.standardDigest = platform.digestOf(
      this.compilerVersion,
      ...headers.filter(([file]) => file.endsWith('.h')).flat(),
    );
  }

  preamble(set: HeaderSet, standard: Standard): Preamble {
    const name = `${set}-${standard}`;
    if (!this.preambles.has(name)) this.preambles.set(name, this.precompile(set, standard));
    return this.preambles.get(name)!;
  }

  /** What every program is linked with. */
  supportObjects(): LazyObject[] {
    const sources = new Map([...readShippedFolder(this.context.platform, 'support'), abiHeader('support')]);
    const args = [...SUPPORT_FLAGS, '-x', 'c++', `${LIBRARY_ROOT}/support/support.cpp`];
    const key = this.context.platform.digestOf(this.compilerVersion, ...[...sources].flat(), ...args);
    const contents = (): Contents => this.make('library', key, RUN_TIME_STEP, () => this.clang(args, sources)).contents;
    return [{ key, contents }, this.object(`${LIBRARY_ROOT}/support/exceptions.cpp`, sources, 'standard', '-O2')];
  }

  /** The parts of the SYCL API that are not templates. */
  syclObject(): LazyObject {
    const sources = new Map([...readShippedFolder(this.context.platform, 'sycl'), abiHeader('sycl')]);
    const whole = `${BUILD_FOLDER}/sycl.cpp`;
    const text = including([...sources.keys()].filter((file) => file.endsWith('.cpp')));
    return this.object(whole, new Map([...sources, [whole, utf8Bytes(text)]]), 'sycl', '-O0');
  }

  /** Compiles all that a C++17 program can need. */
  prepareAll(): void {
    for (const object of [...this.supportObjects(), this.syclObject()]) object.contents();
    this.preamble('sycl', 'c++17');
  }

  private precompile(set: HeaderSet, standard: Standard): Preamble {
    const base = set === 'sycl' ? this.preamble('standard', standard) : undefined;
    const [source, result] = [`${BUILD_FOLDER}/${set}.hpp`, `${BUILD_FOLDER}/${set}.pch`];
    const text = utf8Bytes(base ? including(['sycl/sycl.hpp']) : standardPrelude());
    const args = [...languageFlags(standard), ...(base?.flags ?? []), '-emit-pch', '-fpch-instantiate-templates'];
    const files = new Map<string, Contents>([...(base?.files ?? []), [source, text]]);
    // A layer fits only the very bytes that it was built on.
    const key = this.context.platform.digestOf(
      base ? this.digest : this.standardDigest,
      text,
      ...args,
      base?.digest ?? '',
    );
    const message = `Preparing the ${base ? 'SYCL' : standard.toUpperCase()} headers`;
    const { contents, digest } = this.make('headers', key, message, () =>
      this.clang([...args, '-x', 'c++-header', source], files),
    );
    return { flags: ['-include-pch', result], files: files.set(result, contents), digest };
  }

  private object(source: string, sources: FileTree, set: HeaderSet, optimisation: string): LazyObject {
    const args = [...languageFlags('c++17'), ...libraryIrFlags(optimisation), '-x', 'c++', source];
    const key = this.context.platform.digestOf(
      set === 'sycl' ? this.digest : this.standardDigest,
      ...[...sources].flat(),
      ...args,
    );
    const message = set === 'sycl' ? 'Preparing the SYCL library' : RUN_TIME_STEP;
    const contents = (): Contents =>
      this.make('library', key, message, () => {
        const preamble = this.preamble(set, 'c++17');
        const ir = this.clang([...preamble.flags, ...args], new Map([...preamble.files, ...sources]));
        const file = `${BUILD_FOLDER}/library.ll`;
        const lowered = new Map([[file, utf8Bytes(lowerToWasm32(utf8Text(ir)))]]);
        return this.clang([...codeGenerationFlags(optimisation), file], lowered);
      }).contents;
    return { key, contents };
  }

  private make(kind: string, key: string, step: string, compile: () => Uint8Array): CacheEntry {
    return this.context.cache.obtain(kind, key, () => {
      this.context.beginStep(`${step} (needed only once)`, { slow: true });
      return compile();
    });
  }

  private clang(args: readonly string[], files: GuestFiles): Uint8Array {
    const { output, messages } = this.context.tools.clang(args, { trees: [files, this.headers] });
    if (!output) throw new Error(`Compiling ${args.at(-1)} failed:\n${messages}`);
    return output;
  }
}
