import type { Finding } from '../findings/finding';
import { inlineChecks } from '../host/inline-checks';
import { instrument } from '../host/instrument';
import type { HostProgram } from '../host/wasm-host';
import { KernelCatalogue } from '../kernel/catalogue';
import { type LlvmModule, parseModule } from '../llvm/module';
import { BuildCache } from '../toolchain/cache';
import { type BuildContext, Libraries } from '../toolchain/libraries';
import { linkErrors, missingMain } from '../toolchain/link-errors';
import { link } from '../toolchain/linker';
import type { LlvmTools } from '../toolchain/llvm-tools';
import { UnitCompiler } from '../toolchain/unit-compiler';
import type { BuildPlan, Send } from './messages';

const MAX_WARNINGS = 100;

export interface CompiledProgram {
  readonly modules: LlvmModule[];
  readonly kernels: KernelCatalogue;
}

/** The program cannot be run, for the reasons in `findings`. */
export class BuildFailure extends Error {
  constructor(readonly findings: readonly Finding[]) {
    super(findings[0].message);
  }
}

/** The steps from sources to a linked program. Each throws `BuildFailure` if it finds an error. */
export class ProgramBuilder {
  private readonly context: BuildContext;
  private readonly libraries: Libraries;

  constructor(
    private readonly plan: BuildPlan,
    tools: LlvmTools,
    private readonly send: Send,
  ) {
    this.context = {
      tools,
      cache: new BuildCache(plan.cacheFolder, (message) => send({ kind: 'note', message })),
      beginStep: (message, { slow, subject }) =>
        send({ kind: 'progress', progress: { kind: 'build', message, slow }, subject }),
    };
    this.libraries = new Libraries(this.context);
  }

  compile(): CompiledProgram {
    const compiler = new UnitCompiler(this.context, this.libraries, this.plan);
    const units = this.plan.sources.flatMap((source) => compiler.compile(source));
    // A mistake in a header is found once for each source that includes it.
    const diagnostics = new Map(units.flatMap((unit) => unit.diagnostics).map((each) => [JSON.stringify(each), each]));
    const [errors, warnings] = ['error', 'warning'].map((wanted) =>
      [...diagnostics.values()].filter(({ severity }) => severity === wanted),
    );
    for (const finding of warnings.slice(0, MAX_WARNINGS)) this.send({ kind: 'compiler-warning', finding });
    if (warnings.length > MAX_WARNINGS) {
      this.send({ kind: 'note', message: `${warnings.length - MAX_WARNINGS} more warnings are not shown.` });
    }
    if (errors.length > 0) throw new BuildFailure(errors);

    const modules = units.map((unit) => parseModule(unit.ir!));
    const kernels = new KernelCatalogue(modules);
    const restrictions = kernels.check();
    if (restrictions.length > 0) throw new BuildFailure(restrictions);
    return { modules, kernels };
  }

  link({ modules, kernels }: CompiledProgram): HostProgram {
    const [mainFile] = this.plan.sources;
    const hasMain = modules.some(({ functions }) => functions.has('@main') || functions.has('@__main_argc_argv'));
    if (!hasMain) throw new BuildFailure([missingMain(mainFile)]);
    const units = modules.map((module, unit) => instrument(module, unit, (entry) => kernels.idOf(unit, entry)));
    const texts = units.map((unit) => unit.text);
    const linked = link(texts, this.context, this.libraries);
    if (!(linked instanceof Uint8Array)) throw new BuildFailure(linkErrors(linked, modules, mainFile));
    return {
      wasm: inlineChecks(linked),
      units: units.map(({ module, sites, statics }) => ({ module, sites, statics })),
      mainFile,
    };
  }
}
