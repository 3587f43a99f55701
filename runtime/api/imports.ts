import type { Run } from '../run';
import type { Scheduler } from '../scheduler/scheduler';
import { bufferImports } from './buffer-imports';
import { commandGroupImports } from './command-group-imports';
import { deviceImports } from './device-imports';
import { queueImports } from './queue-imports';
import { SyclError } from './sycl-error';
import { SyclObjects, type Imports } from './sycl-objects';

/** The functions of the wasm import module `sycl`, which `library/imports.hpp` declares. */
export function createSyclImports(run: Run, scheduler: Scheduler): WebAssembly.ModuleImports {
  const objects = new SyclObjects(run, scheduler);
  let lastError = '';
  const imports: Imports = {
    ...deviceImports(objects),
    ...queueImports(objects),
    ...bufferImports(objects),
    ...commandGroupImports(objects),
    error_text: (address, capacity) => objects.writeText(address, capacity, lastError),
  };

  function adapt(call: Imports[string]): Imports[string] {
    return (...operands) => {
      try {
        for (let index = 0; index < operands.length; index++) operands[index] >>>= 0;
        return call(...operands) ?? 0;
      } catch (error) {
        if (!(error instanceof SyclError)) throw error;
        lastError = error.message;
        return error.value;
      }
    };
  }

  return Object.fromEntries(Object.entries(imports).map(([name, call]) => [name, adapt(call)]));
}
