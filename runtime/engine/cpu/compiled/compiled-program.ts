import type { HostProcess } from '../../../run/host-process';
import type { ControlBlock } from '../control-block';
import type { LaunchState } from '../launch-state';
import { AffineForms } from '../checked-ir/affine';
import { type Access, Conflicts } from '../checked-ir/conflicts';
import { blocksOf, type CpuProgram, type Operand, type Operation } from '../checked-ir/program';
import { KernelModule } from './kernel-module';
import type { Omissions } from './operations';

/** A kernel whose launches keep differing goes on with the module that omits nothing. */
const MAX_VARIANTS = 4;
const NOTHING: Omissions = { sites: new Set(), shadows: new Set(), callouts: new Set() };

/** A program's modules. Each leaves out the checks that some launch is known to pass. */
export class CompiledProgram {
  /** Absent for an unchecked program, which has nothing to leave out. */
  private readonly conflicts?: Conflicts;
  private readonly definitions = new Map<Operand, Operation & { kind: 'compute' }>();
  private readonly alignmentChecks: (Operation & { kind: 'callout' })[] = [];
  private readonly modules = new Map<string, KernelModule>();

  constructor(
    readonly program: CpuProgram,
    private readonly control: ControlBlock,
    private readonly host: HostProcess,
  ) {
    if (!program.checked) return;
    this.conflicts = new Conflicts(program);
    for (const operation of blocksOf(program).flatMap((block) => block.operations)) {
      if (operation.kind === 'compute') this.definitions.set(operation.result!, operation);
      if (operation.kind === 'callout' && program.callouts[operation.callout].kind === 'misaligned')
        this.alignmentChecks.push(operation);
    }
  }

  /** The launch must have activated the program. */
  moduleFor(state: LaunchState): KernelModule {
    if (!this.conflicts) return this.moduleWithout(NOTHING);
    const { regions, launch, run } = state;
    const { accesses } = this.conflicts;
    const forms = new AffineForms(this.definitions, this.control);
    const harmless = this.conflicts.findHarmless(launch, forms, (record) => regions.allocationOf(record));
    state.view.atomicsAreInert = accesses.every((access) => access.details.kind !== 'atomic' || harmless.has(access));
    const isSilent = (access: Access): boolean => {
      const allocation = access.record === undefined ? undefined : regions.allocationOf(access.record);
      if (!allocation || !state.isTraced(allocation)) return access.record !== undefined;
      return harmless.has(access) && !run.observers.wantAccesses(allocation, access.write);
    };
    return this.moduleWithout({
      sites: new Set(accesses.filter(isSilent).map(({ site }) => site)),
      shadows: new Set([...this.program.layout.argumentRegions.values()].filter((each) => !regions.hasShadow(each))),
      callouts: new Set([
        ...this.alignmentChecks.filter(({ operands }) => forms.isZero(operands[0])).map(({ callout }) => callout),
        ...this.program.needlessIn(launch),
      ]),
    });
  }

  private moduleWithout(omissions: Omissions): KernelModule {
    const key = `${[...omissions.sites]} ${[...omissions.shadows]} ${[...omissions.callouts]}`;
    if (!this.modules.has(key)) {
      if (this.modules.size >= MAX_VARIANTS && omissions !== NOTHING) return this.moduleWithout(NOTHING);
      this.modules.set(key, new KernelModule(this.program, omissions, this.control, this.host));
    }
    return this.modules.get(key)!;
  }
}
