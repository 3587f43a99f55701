import { SHADOW_FRAME } from '../../compiler/abi/structs';
import { POINTER_SIZE, readPointer } from '../../compiler/llvm/data-layout';
import type { DebugVariable } from '../../compiler/llvm/debug-info';
import type { LinearMemory } from '../../base/linear-memory';
import type { SourceLocation } from '../../base/source-location';
import type { SourceVariable, StackFrame } from '../../compiler/llvm/stack-frame';
import type { GlobalVariable } from '../../run/host-process';
import { FRAME_HEADER_WORDS, STACK_TOP, UNIT_SHIFT } from '../../compiler/abi/host-layout';
import type { HostSite, UnitSites } from '../../compiler/host/sites';

export function locationOf({ statement: { file, line, column } }: HostSite): SourceLocation {
  return { file, line, column };
}

function placed({ name, type, parameter, line }: DebugVariable, address: number): SourceVariable {
  return { name, type, address, parameter, line };
}

/** Reads the frames and variables that instrumented code records. */
export class ShadowStack {
  /** `staticTables` has the address of each unit's table of static variables. */
  constructor(
    private readonly memory: LinearMemory,
    private readonly units: readonly UnitSites[],
    private readonly staticTables: readonly number[],
  ) {}

  site(id: number): HostSite | undefined {
    return this.units[id >>> UNIT_SHIFT]?.sites[id & ((1 << UNIT_SHIFT) - 1)];
  }

  /** The program can overwrite its stack, so the walk ends at the first frame that makes no sense. */
  framesFrom(innermost: number): StackFrame[] {
    const frames: StackFrame[] = [];
    for (let frame = innermost, below = 0; frame > below && frame < STACK_TOP;) {
      const [address, { caller, site: id }] = [frame, SHADOW_FRAME.read(this.memory.view, frame)];
      const site = this.site(id);
      if (!site) break;
      const variables = (): SourceVariable[] => this.variables(address, site, id >>> UNIT_SHIFT);
      const scope = { module: this.units[id >>> UNIT_SHIFT].module, id: site.statement.scopes[0] };
      frames.push({ name: site.function.name, location: locationOf(site), scope, variables });
      [below, frame] = [frame, caller];
    }
    return frames;
  }

  globals(): GlobalVariable[] {
    const byAddress = new Map<number, GlobalVariable>();
    this.units.forEach(({ module, statics }, unit) => {
      statics.forEach(({ variable, fullName, local }, index) => {
        const address = this.word(this.staticTables[unit] + index * POINTER_SIZE);
        if (!local) byAddress.set(address, { ...placed(variable, address), name: fullName, module });
      });
    });
    return [...byAddress.values()];
  }

  private variables(frame: number, { function: called, statement }: HostSite, unit: number): SourceVariable[] {
    const statics = this.units[unit].statics.map(({ variable }, index) => ({
      variable,
      address: this.word(this.staticTables[unit] + index * POINTER_SIZE),
    }));
    const automatic = called.variables.flatMap(({ variable, indirect, offset }, index) => {
      const recorded = this.word(frame + (FRAME_HEADER_WORDS + index) * POINTER_SIZE);
      return recorded === 0 ? [] : { variable, address: (indirect ? this.word(recorded) : recorded) + offset };
    });
    const depthOf = ({ scope }: DebugVariable): number => statement.scopes.indexOf(scope);
    return [...automatic, ...statics]
      .filter(({ variable }) => depthOf(variable) >= 0 && (variable.parameter || variable.line <= statement.line))
      .filter(({ variable }) => variable.name !== '' && (!variable.artificial || variable.name === 'this'))
      .sort((a, b) => depthOf(b.variable) - depthOf(a.variable))
      .map(({ variable, address }) => placed(variable, address));
  }

  private word(address: number): number {
    return address + POINTER_SIZE <= this.memory.bytes.length ? readPointer(this.memory.view, address) : 0;
  }
}
