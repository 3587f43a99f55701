// The part of C++ exceptions that WebAssembly code cannot do itself: unwinding. `support/exceptions.cpp` has the rest.
import type { SupportExports } from '../../compiler/abi/host-layout';

type WasmFunction = (...operands: unknown[]) => unknown;

/** Thrown to unwind the program's frames. No other error stops at a landing pad. */
const UNWINDING = Symbol('a C++ exception');

/** The imports that code generation adds for `invoke` and `landingpad` instructions. */
export function exceptionImports(module: WebAssembly.Module, support: () => SupportExports): WebAssembly.ModuleImports {
  const functions: WasmFunction[] = [];
  let inFlight = 0;
  let selectedType = 0;

  /** `failed` is what the call returns when it has thrown. */
  const invoker =
    (failed: number | bigint) =>
    (pointer: number, ...operands: unknown[]): unknown => {
      const exports = support();
      const stackPointer = exports.stackPointer();
      try {
        return (functions[pointer] ??= functionAt(exports, pointer))(...operands);
      } catch (thrown) {
        if (thrown !== UNWINDING) throw thrown;
        exports.dropFramesBelow(stackPointer);
        exports.__stack_pointer.value = stackPointer;
        exports.landException();
        return failed;
      }
    };

  const findMatchingCatch = (...types: number[]): number => {
    selectedType = types.find((type) => support().selectHandler(type, inFlight)) ?? 0;
    return inFlight;
  };

  const unwind = (exception: number): never => {
    inFlight = exception;
    throw UNWINDING;
  };

  const imports: WebAssembly.ModuleImports = {
    unwind,
    __resumeException: unwind,
    // A landing pad learns which of its types matched by comparing these two.
    getTempRet0: () => selectedType,
    llvm_eh_typeid_for: (type: number) => type,
  };
  for (const { name } of WebAssembly.Module.imports(module)) {
    if (name.startsWith('invoke_')) imports[name] = invoker(name.startsWith('invoke_j') ? 0n : 0);
    if (name.startsWith('__cxa_find_matching_catch_')) imports[name] = findMatchingCatch;
  }
  return imports;
}

export function functionAt({ __indirect_function_table: table }: SupportExports, pointer: number): WasmFunction {
  const found = pointer >>> 0 < table.length ? (table.get(pointer) as WasmFunction | null) : null;
  if (!found) throw new WebAssembly.RuntimeError('null function');
  return found;
}
