import { bindImports, type Import, SYCL_IMPORTS } from '../../compiler/abi/imports';
import type { Run } from '../../run/run';
import type { Scheduler } from '../scheduler/scheduler';
import { bufferImports } from './buffer-imports';
import { commandGroupImports } from './command-group-imports';
import { deviceImports } from './device-imports';
import { modelImports } from './device-queries';
import { queueImports } from './queue-imports';
import { reductionImports } from './reduction-imports';
import { SyclError } from './sycl-error';
import { SyclObjects } from './sycl-objects';

/** The functions of the wasm import module `sycl`. */
export function createSyclImports(run: Run, scheduler: Scheduler): WebAssembly.ModuleImports {
  const objects = new SyclObjects(run, scheduler);
  let lastError: SyclError | undefined;
  run.observers.add('causes', {
    causeOfException: (what) => (lastError && what.includes(lastError.message) ? lastError.origin : undefined),
  });
  const imports = bindImports(SYCL_IMPORTS, {
    ...deviceImports(objects),
    ...modelImports(objects),
    ...queueImports(objects),
    ...bufferImports(objects),
    ...commandGroupImports(objects),
    ...reductionImports(objects),
    error_text: (address, capacity) => objects.writeText(address, capacity, lastError?.message ?? ''),
  });

  function adapt(call: Import): Import {
    return (...operands) => {
      try {
        return call(...operands);
      } catch (error) {
        if (!(error instanceof SyclError)) throw error;
        lastError = error;
        return error.value;
      }
    };
  }

  return Object.fromEntries(Object.entries(imports).map(([name, call]) => [name, adapt(call)]));
}
