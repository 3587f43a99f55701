import type { Finding } from '../findings/finding';
import type { Kernel } from './kernel';

/** The kernels of a program. `new KernelCatalogue(modules)` takes its parsed translation units. */
export interface KernelCatalogue {
  readonly all: readonly Kernel[];
  /** The id for the entry function `symbol` of the translation unit with this index. */
  idOf(unit: number, symbol: string): number;
  /** Broken kernel restrictions and unsupported constructs. The program must not run if there are any. */
  check(): Finding[];
}
