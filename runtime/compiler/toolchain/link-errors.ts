import type { Finding } from '../../findings/finding';
import { PROGRAM_PREFIX } from '../abi/c-library';
import type { LlvmModule } from '../llvm/module';
import type { SourceLocation } from '../../base/source-location';
import { compileError, startOf } from './diagnostics';
import type { LinkFailure } from './linker';
import { missingSymbolHint } from './missing-features';

const SYMBOL_ERROR = /error: (?:.*: )?(undefined|duplicate) symbol: (.*)/g;
const NOT_CARRIED =
  'Programs are 64-bit and this library is 32-bit, and no translation between the two exists for it. Use the C++ library.';

export function missingMain(mainFile: string): Finding {
  const hint = 'Run the file that has main, and list this one among its sources.';
  return compileError(startOf(mainFile), 'the program has no main function', hint);
}

/** Puts each of the linker's errors at the user's line that it is about. */
export function linkErrors(
  { demangled, mangled, isInCLibrary }: LinkFailure,
  modules: LlvmModule[],
  mainFile: string,
): Finding[] {
  const symbols = [...mangled.matchAll(SYMBOL_ERROR)].map((match) => `@${match[2].replace(PROGRAM_PREFIX, '')}`);
  const findings = new Map<string, Finding>();
  [...demangled.matchAll(SYMBOL_ERROR)].forEach(([, problem, spelled], index) => {
    const name = spelled
      .replace(PROGRAM_PREFIX, '')
      .replace(/^__(main_argc_argv|main_void|original_main)$/, 'main')
      .replaceAll('std::__2::', 'std::');
    if (findings.has(name)) return;
    if (problem === 'undefined') {
      const used = modules.map((module) => firstUse(module, symbols[index])).find(Boolean) ?? startOf(mainFile);
      const [message, hint] = isInCLibrary(name)
        ? [`SYCL Scope does not support the C library's '${name}'`, NOT_CARRIED]
        : [`'${name}' is used but never defined`, missingSymbolHint(name)];
      findings.set(name, compileError(used, message, hint));
      return;
    }
    const symbol = name === 'main' && symbols[index] !== '@__main_argc_argv' ? '@main' : symbols[index];
    const [first, second = first] = modules.flatMap((module) => definitionOf(module, symbol) ?? []);
    const hint = 'Define it in one source file only, or mark a definition in a header as inline.';
    const finding = compileError(
      second ?? startOf(mainFile),
      `'${name}' is defined in more than one source file`,
      hint,
    );
    findings.set(name, { ...finding, related: first ? [{ ...first, message: 'the first definition is here' }] : [] });
  });
  if (findings.size > 0) return [...findings.values()];
  return [compileError(startOf(mainFile), `the linker refused the program: ${demangled.trim()}`)];
}

function firstUse({ lines, functions, debugInfo }: LlvmModule, symbol: string): SourceLocation | undefined {
  const mentions = (text: string): boolean => text.includes(symbol) && text.split(/[\s(),]/).includes(symbol);
  for (const definition of functions.values()) {
    if (!lines.slice(definition.line, definition.endLine).some(mentions)) continue;
    for (const instruction of definition.blocks.flatMap((block) => block.instructions)) {
      const location = mentions(lines[instruction.line]) && debugInfo.userLocation(instruction.location);
      if (location) return { file: location.file, line: location.line, column: location.column };
    }
  }
  return undefined;
}

function definitionOf(module: LlvmModule, symbol: string): SourceLocation | undefined {
  const definition = module.functions.get(module.aliases.get(symbol) ?? symbol);
  if (definition) return module.debugInfo.function(definition.subprogram)?.location;
  const variable = module.global(symbol)?.debugInfo;
  return variable === undefined ? undefined : module.debugInfo.variable(variable)?.declaredAt;
}
