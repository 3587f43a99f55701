import type { Finding } from '../../findings/finding';
import type { LlvmFunction, LlvmModule } from '../llvm/module';
import { CompiledKernel } from './compiled-kernel';
import type { Kernel, PassObserver } from './kernel';
import { entriesOf, pairEntries } from './kernel-entries';
import { Symbols } from './lowering/symbols';
import { checkRestrictions } from './restrictions';

/** The kernels of a program, found in its translation units. */
export class KernelCatalogue {
  private readonly kernels: CompiledKernel[] = [];
  private readonly ids = new Map<string, number>();
  /** For the kernels of sources that were compiled twice. */
  private readonly hostEntries = new Map<CompiledKernel, LlvmFunction>();

  /** `modules` are what the device runs. Most are the host's too. */
  constructor(
    private readonly modules: readonly LlvmModule[],
    afterPass?: PassObserver,
  ) {
    const symbols = new Symbols(modules);
    modules.forEach((module, unit) => {
      const twins = module.hostModule && pairEntries(module.hostModule, module);
      for (const launched of entriesOf(module.hostModule ?? module)) {
        const key = this.keyOf(unit, launched.name);
        if (this.ids.has(key)) continue;
        this.ids.set(key, this.kernels.length);
        const kernel = new CompiledKernel(this.kernels.length, twins?.get(launched) ?? launched, symbols, afterPass);
        this.kernels.push(kernel);
        if (twins) this.hostEntries.set(kernel, launched);
      }
    });
  }

  get all(): readonly Kernel[] {
    return this.kernels;
  }

  /** The id for the host's entry function `symbol`, with its `@`, of the translation unit with this index. */
  idOf(unit: number, symbol: string): number {
    const id = this.ids.get(this.keyOf(unit, symbol));
    if (id === undefined) throw new Error(`${symbol} is not a kernel's entry.`);
    return id;
  }

  /** Broken kernel restrictions and unsupported constructs. The program must not run if there are any. */
  check(): Finding[] {
    return checkRestrictions(this.kernels, this.hostEntries);
  }

  /** A kernel in a shared header is one kernel, however many units have it. */
  private keyOf(unit: number, symbol: string): string {
    const module = this.modules[unit].hostModule ?? this.modules[unit];
    return module.functions.get(symbol)?.visible ? symbol : `${unit} ${symbol}`;
  }
}
