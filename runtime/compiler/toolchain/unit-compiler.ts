import type { Finding } from '../../findings/finding';
import { concatenated, utf8Bytes, utf8Text } from '../../base/bytes';
import { fileNameOf } from '../../base/source-location';
import { DEBUG_FLAGS, IR_FLAGS, languageFlags } from './clang-flags';
import { DEVICE_FLAGS, deviceDiagnostics, needsDevicePass } from './device-pass';
import type { Standard } from './standards';
import { compileError, parseDiagnostics, startOf } from './diagnostics';
import { type GuestPath, type HostPath, toGuestPath } from '../../base/guest-paths';
import type { BuildContext, HeaderSet, Libraries, StepSubject } from './libraries';
import { isSystemFolder, looksLikeCpp20, surveySource } from './source-scan';
import { splitOffTestRunner } from './catch2';
import type { UserFiles } from './user-files';

export interface CompileOptions {
  /** Absolute paths. */
  readonly includePaths: readonly HostPath[];
  readonly defines: readonly string[];
  /** By default C++17, or C++20 for a source that needs it. */
  readonly standard?: Standard;
}

export interface CompiledUnit {
  /** Textual LLVM IR. Absent if there were errors. */
  readonly ir?: string;
  /** Errors and warnings. */
  readonly diagnostics: readonly Finding[];
  /** The IR for the device, where that may differ. */
  readonly deviceIr?: string;
}

interface Attempt extends CompiledUnit {
  /** The user's paths that Clang looked at. */
  readonly consulted: readonly GuestPath[];
}

/** The first line of a cache entry; the IR follows it. */
interface Manifest {
  /** The fingerprint of each path that Clang looked at. */
  readonly inputs: readonly (readonly [string, string])[];
  readonly messages: string;
}

/** A guest path that is the same for every program, so that they share the runner's entry in the cache. */
const TEST_RUNNER = '/catch2-runner.cpp';

/** Errors that C++20 may mend, as opposed to slips such as a missing semicolon or a misspelt SYCL name. */
const MAYBE_CPP20 =
  /^no \w+ named .* in (namespace )?'std|C\+\+20|constexpr|constant expression|'auto' not allowed|can be defaulted|may be defaulted|^no matching (constructor|conversion|function).*'(?!sycl::)|missing 'typename'|non-type template parameter|deduction|char8_t/;

/** Whether a name of the user's may clash with one from a precompiled header that the source does not include. */
function maybeNameClash({ message, related }: Finding): boolean {
  if (/^reference to .* is ambiguous/.test(message)) return related.length > 0;
  return /^redefinition of .* as different kind/.test(message) && related.length === 0;
}

function errorsOf({ diagnostics }: CompiledUnit): Finding[] {
  return diagnostics.filter((diagnostic) => diagnostic.severity === 'error');
}

/** Compiles the user's sources to LLVM IR, unless nothing that one depends on has changed. */
export class UnitCompiler {
  private readonly folders: readonly GuestPath[];
  private readonly flags: string[] = [];

  constructor(
    private readonly context: BuildContext,
    private readonly libraries: Libraries,
    private readonly options: CompileOptions,
    private readonly files: UserFiles,
  ) {
    this.folders = options.includePaths.map((folder) => this.guest(folder));
    for (const folder of this.folders)
      this.flags.push(isSystemFolder(folder, this.files) ? '-idirafter' : '-I', folder);
    this.flags.push(...options.defines.flatMap((macro) => ['-D', macro]));
    // The precompiled `assert` does not know of NDEBUG.
    if (options.defines.some((macro) => /^NDEBUG(=|$)/.test(macro))) this.flags.push('-include', 'cassert');
  }

  /** Returns the source's unit, and after it that of its test runner if it has one. */
  compile(source: HostPath): CompiledUnit[] {
    const split = splitOffTestRunner(this.guest(source), this.files);
    if (!split) return [this.compileSource(source)];
    this.files.substitute(this.guest(source), split.tests);
    const tests = this.compileSource(source);
    if (!tests.ir) return [tests];
    this.files.substitute(TEST_RUNNER, split.runner);
    const { size } = surveySource(TEST_RUNNER, this.folders, this.files);
    const runner = this.attempt({ file: source, size }, 'c++17', 'standard', { guestSource: TEST_RUNNER });
    return [tests, { ir: runner.ir, diagnostics: errorsOf(runner) }];
  }

  private compileSource(source: HostPath): CompiledUnit {
    const entry = this.files.at(this.guest(source));
    if (entry.type === 'file' && entry.text.includes('\0')) {
      return { diagnostics: [compileError(startOf(source), 'this is not a text file', 'Save the source as UTF-8.')] };
    }
    const { usesSycl, size } = surveySource(this.guest(source), this.folders, this.files);
    const headers = usesSycl ? 'sycl' : 'standard';
    const attempt = (standard: Standard, set?: HeaderSet): CompiledUnit => {
      const host = this.attempt({ file: source, size }, standard, set);
      if (!host.ir || !needsDevicePass(host.consulted, this.files, this.options.defines)) return host;
      const device = this.attempt({ file: source, size }, standard, set, { forDevice: true });
      const diagnostics = [...host.diagnostics, ...deviceDiagnostics(device.diagnostics, host.diagnostics)];
      return { ir: device.ir && host.ir, deviceIr: device.ir, diagnostics };
    };
    const standard = this.options.standard ?? (entry.type === 'file' && looksLikeCpp20(entry.text) ? 'c++20' : 'c++17');
    const first = attempt(standard, headers);
    const [error] = errorsOf(first);
    if (!error) return first;
    let second = first;
    if (maybeNameClash(error)) second = attempt(standard);
    else if (!this.options.standard && standard === 'c++17' && MAYBE_CPP20.test(error.message))
      second = attempt('c++20', headers);
    return errorsOf(second).length < errorsOf(first).length ? second : first;
  }

  private attempt(
    subject: StepSubject,
    standard: Standard,
    headers?: HeaderSet,
    { guestSource = this.guest(subject.file), forDevice = false } = {},
  ): Attempt {
    const source = subject.file;
    const { cache, tools, platform } = this.context;
    const isRunner = guestSource === TEST_RUNNER;
    const args = [
      ...languageFlags(standard),
      ...IR_FLAGS,
      ...(isRunner ? [] : DEBUG_FLAGS),
      ...this.flags,
      ...(forDevice ? DEVICE_FLAGS : []),
      '-x',
      'c++',
      guestSource,
    ];
    const key = platform.digestOf(this.libraries.digest, headers ?? '', this.files.fingerprint(guestSource), ...args);
    const stored = this.recall(key);
    if (stored) {
      const { ir, messages, consulted } = stored;
      return { ir: ir || undefined, diagnostics: parseDiagnostics(messages, source, platform.paths), consulted };
    }

    const preamble = headers && this.libraries.preamble(headers, standard);
    const what = isRunner ? "Catch2's test runner (needed only once)" : fileNameOf(source);
    this.context.beginStep(`Compiling ${what}${forDevice ? ' for the device' : ''}`, { slow: isRunner, subject });
    const trees = [this.libraries.headers, ...(preamble ? [preamble.files] : [])];
    const result = tools.clang([...(preamble?.flags ?? []), ...args], { trees, userFiles: this.files });
    const diagnostics = parseDiagnostics(result.messages, source, platform.paths);
    if (result.crashed || (!result.output && errorsOf({ diagnostics }).length === 0)) {
      const hint = 'Look for a template or a constant expression that never ends, or for very deep nesting.';
      const crash = compileError(startOf(source), 'the compiler ran out of memory or stack on this file', hint);
      return { diagnostics: [...diagnostics, crash], consulted: [] };
    }
    const inputs = result.consulted.map((file) => [file, this.files.fingerprint(file)] as const);
    const manifest: Manifest = { inputs, messages: result.messages };
    const ir = result.output ?? new Uint8Array();
    cache.write('unit', key, concatenated([utf8Bytes(`${JSON.stringify(manifest)}\n`), ir]));
    return { ir: result.output && utf8Text(ir), diagnostics, consulted: result.consulted };
  }

  private guest(file: HostPath): GuestPath {
    return toGuestPath(file, this.context.platform.paths);
  }

  private recall(key: string): { ir: string; messages: string; consulted: GuestPath[] } | undefined {
    const entry = this.context.cache.read('unit', key);
    if (!entry) return undefined;
    const text = utf8Text(entry);
    const end = text.indexOf('\n');
    const { inputs, messages } = JSON.parse(text.slice(0, end)) as Manifest;
    const current = inputs.every(([file, fingerprint]) => this.files.fingerprint(file) === fingerprint);
    return current ? { ir: text.slice(end + 1), messages, consulted: inputs.map(([file]) => file) } : undefined;
  }
}
