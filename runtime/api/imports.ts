import type { Run } from '../run';
import type { Scheduler } from '../scheduler/scheduler';

/** The functions of the wasm import module `sycl`, which `sycl/detail/imports.hpp` declares. */
export function createSyclImports(_run: Run, _scheduler: Scheduler): WebAssembly.ModuleImports {
  return {};
}
