import { annotationsOf } from '../llvm/annotations';
import type { LlvmFunction } from '../llvm/module';
import { findMember, type SourceType } from '../llvm/source-type';
import { fileNameOf, type SourceLocation } from '../../base/source-location';
import type { Statement } from '../llvm/stack-frame';
import type { KernelForm } from './ir';
import type { Kernel, LoweredKernel, PassObserver } from './kernel';
import { typesOf } from './kernel-entries';
import { constantOffset } from './leaves';
import type { OutermostCall } from './lowering/lowering';
import type { Symbols } from './lowering/symbols';
import { type InlinedKernel, inlineKernel } from './pipeline';

/** An instance of `kernel_entry`. Nothing is compiled until it is asked for. */
export class CompiledKernel implements Kernel {
  /** The type that names it, if the user gave one. */
  readonly nameType?: SourceType;
  readonly functionObject?: { readonly type: SourceType; readonly offset: number };
  readonly closureType: SourceType;
  private readonly inlined = new Map<KernelForm, InlinedKernel>();
  private readonly lowered = new Map<KernelForm, LoweredKernel>();
  private reachable?: Statement[];

  constructor(
    readonly id: number,
    readonly entry: LlvmFunction,
    private readonly symbols: Symbols,
    private readonly afterPass?: PassObserver,
  ) {
    const { name, body } = typesOf(entry);
    this.nameType = name.kind === 'void' ? undefined : name;
    this.functionObject = findMember(body, 'user_kernel');
    this.closureType = body;
  }

  get name(): string {
    const type = this.nameType ?? this.functionObject?.type;
    if (!type) return 'library kernel';
    const unnamed = type.kind === 'record' && type.lambda && this.location;
    return unnamed ? `${fileNameOf(unnamed.file)}:${unnamed.line}` : type.name.replace(/^const /, '');
  }

  get location(): SourceLocation | undefined {
    return this.body?.location;
  }

  get requiredWorkGroupSize(): readonly number[] | undefined {
    return this.body && annotationsOf(this.body.definition).get('sycl.reqd_work_group_size');
  }

  get requiredSubGroupSize(): number | undefined {
    return this.body && annotationsOf(this.body.definition).get('sycl.reqd_sub_group_size')?.[0];
  }

  get calls(): Kernel['calls'] {
    return this.inline('checked').calls;
  }

  statements(): readonly Statement[] {
    const instructions = (): Statement[] =>
      this.lower('debuggable').blocks.flatMap((block) =>
        block.instructions.flatMap((each) => (each.kind === 'statement' ? [each.statement] : [])),
      );
    return (this.reachable ??= [...new Set(instructions())]);
  }

  lower(form: KernelForm): LoweredKernel {
    if (!this.lowered.has(form)) this.lowered.set(form, this.inline(form).optimise(this.afterPass));
    return this.lowered.get(form)!;
  }

  /** Throws a `KernelRejection` where the kernel breaks a restriction. */
  inline(form: KernelForm): InlinedKernel {
    if (!this.inlined.has(form)) this.inlined.set(form, inlineKernel(this.entry, this.symbols, this.closureType, form));
    return this.inlined.get(form)!;
  }

  /** The call of the user's function object. */
  private get body(): OutermostCall | undefined {
    if (!this.functionObject) return undefined;
    const { outermostCalls } = this.inline('checked');
    const onFunctionObject = ({ object }: OutermostCall): boolean => {
      const place = object && constantOffset(object);
      return place?.base.kind === 'closure' && place.offset === this.functionObject!.offset;
    };
    return outermostCalls.find(onFunctionObject) ?? outermostCalls.at(0);
  }
}
