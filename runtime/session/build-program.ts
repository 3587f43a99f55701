import type { Platform } from '../platform/platform';
import type { Finding } from '../findings/finding';
import { inlineChecks } from '../compiler/host/inline-checks';
import { instrumentHostCode } from '../compiler/host/instrument-unit';
import type { HostProgram } from '../engine/host/wasm-host';
import { KernelCatalogue } from '../compiler/kernel/catalogue';
import { type LlvmModule, parseModule } from '../compiler/llvm/module';
import { BuildCache } from '../compiler/toolchain/cache';
import { type BuildContext, Libraries } from '../compiler/toolchain/libraries';
import { linkErrors, missingMain } from '../compiler/toolchain/link-errors';
import { link } from '../compiler/toolchain/linker';
import type { LlvmTools } from '../compiler/toolchain/llvm-tools';
import { UnitCompiler } from '../compiler/toolchain/unit-compiler';
import type { UserFiles } from '../compiler/toolchain/user-files';
import type { BuildPlan, Send } from './messages';

const MAX_WARNINGS = 100;

export interface ParsedProgram {
  readonly modules: LlvmModule[];
  /** The same units as the device sees them. */
  readonly deviceModules: LlvmModule[];
  readonly kernels: KernelCatalogue;
}

/** The program cannot be run, for the reasons in `findings`. */
export class BuildFailure extends Error {
  constructor(readonly findings: readonly Finding[]) {
    super(findings[0].message);
  }
}

function linkFailure(findings: readonly Finding[]): BuildFailure {
  return new BuildFailure(findings.map((finding) => ({ ...finding, stage: 'link' })));
}

/** The steps from sources to a linked program. Each throws `BuildFailure` if it finds an error. */
export class ProgramBuilder {
  private readonly context: BuildContext;
  private readonly libraries: Libraries;

  constructor(
    platform: Platform,
    private readonly plan: BuildPlan,
    private readonly files: UserFiles,
    tools: LlvmTools,
    private readonly send: Send,
  ) {
    this.context = {
      platform,
      tools,
      cache: new BuildCache(platform, plan.cacheFolder, (message) => send({ kind: 'note', message })),
      beginStep: (message, { slow, subject }) =>
        send({ kind: 'progress', progress: { kind: 'build', message, slow }, subject }),
    };
    this.libraries = new Libraries(this.context);
  }

  compile(): ParsedProgram {
    const compiler = new UnitCompiler(this.context, this.libraries, this.plan, this.files);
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

    const modules = units.map((unit) => parseModule(unit.ir!, this.files));
    const deviceModules = units.map(({ deviceIr }, unit) =>
      deviceIr ? parseModule(deviceIr, this.files, modules[unit]) : modules[unit],
    );
    const kernels = new KernelCatalogue(deviceModules);
    const restrictions = kernels.check();
    if (restrictions.length > 0) throw new BuildFailure(restrictions);
    return { modules, deviceModules, kernels };
  }

  link({ modules, kernels }: ParsedProgram): HostProgram {
    const [mainFile] = this.plan.sources;
    const hasMain = modules.some(({ functions }) => functions.has('@main') || functions.has('@__main_argc_argv'));
    if (!hasMain) throw linkFailure([missingMain(mainFile)]);
    const units = modules.map((module, unit) => instrumentHostCode(module, unit, (entry) => kernels.idOf(unit, entry)));
    const texts = units.map((unit) => unit.text);
    const linked = link(texts, this.context, this.libraries);
    if (!(linked instanceof Uint8Array)) throw linkFailure(linkErrors(linked, modules, mainFile));
    return {
      wasm: inlineChecks(linked),
      units: units.map(({ module, sites, statics }) => ({ module, sites, statics })),
      mainFile,
    };
  }
}
