import type { Finding } from '../../findings/finding';
import type { LlvmModule } from '../llvm/module';
import { CompiledKernel } from './compiled-kernel';
import type { Kernel, PassObserver } from './kernel';
import { Symbols } from './lowering/symbols';
import { checkRestrictions } from './restrictions';

const ENTRY = /^@"?_ZN4sycl6detail12kernel_entryI/;

/** The kernels of a program, found in its translation units. */
export class KernelCatalogue {
  private readonly kernels: CompiledKernel[] = [];
  private readonly ids = new Map<string, number>();

  constructor(
    private readonly modules: readonly LlvmModule[],
    afterPass?: PassObserver,
  ) {
    const symbols = new Symbols(modules);
    modules.forEach((module, unit) => {
      for (const [symbol, entry] of module.functions) {
        if (!ENTRY.test(symbol) || this.ids.has(this.keyOf(unit, symbol))) continue;
        this.ids.set(this.keyOf(unit, symbol), this.kernels.length);
        this.kernels.push(new CompiledKernel(this.kernels.length, entry, symbols, afterPass));
      }
    });
  }

  get all(): readonly Kernel[] {
    return this.kernels;
  }

  /** The id for the entry function `symbol`, with its `@`, of the translation unit with this index. */
  idOf(unit: number, symbol: string): number {
    const id = this.ids.get(this.keyOf(unit, symbol));
    if (id === undefined) throw new Error(`${symbol} is not a kernel's entry.`);
    return id;
  }

  /** Broken kernel restrictions and unsupported constructs. The program must not run if there are any. */
  check(): Finding[] {
    return checkRestrictions(this.kernels);
  }

  /** A kernel in a shared header is one kernel, however many units have it. */
  private keyOf(unit: number, symbol: string): string {
    return this.modules[unit].functions.get(symbol)?.visible ? symbol : `${unit} ${symbol}`;
  }
}
