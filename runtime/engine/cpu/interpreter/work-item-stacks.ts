import type { DeclaredVariable, Position } from '../../../compiler/kernel/ir';
import type { SourceVariable, StackFrame } from '../../../compiler/llvm/stack-frame';
import type { LaunchState } from '../launch-state';
import type { CpuProgram } from '../checked-ir/program';
import type { WorkItem } from '../stepping';

type Standing = Pick<WorkItem, 'index' | 'state' | 'position'> & { readonly latestStatement?: Position };

/** The frames and variables of the interpreter's work-items. */
export class WorkItemStacks {
  constructor(
    private readonly state: LaunchState,
    private readonly program: CpuProgram,
  ) {}

  of(item: Standing): StackFrame[] {
    if (item.state === 'finished' && item.latestStatement) return [this.lastFrameOf(item, item.latestStatement)];
    const frames: StackFrame[] = [];
    for (let at = item.position; at; at = at.call.caller) {
      const { file, line, column, call, scopes } = at;
      const variables = (): SourceVariable[] =>
        call.variables
          .filter((variable) => variable.parameter || (scopes.includes(variable.scope) && variable.line <= line))
          .map((variable) => this.placed(variable, item));
      frames.push({ name: call.name, location: { file, line, column }, variables });
    }
    return frames;
  }

  /** No two variables share their memory, so those of blocks that have ended still hold their last values. */
  private lastFrameOf(item: Standing, latest: Position): StackFrame {
    if (latest.call.caller) return this.lastFrameOf(item, latest.call.caller);
    const { file, line, column, call, scopes } = latest;
    const wasReached = (variable: DeclaredVariable): boolean => {
      const start = this.storageOf(variable, item) + (variable.indirect ? 0 : variable.offset);
      const allocation = this.state.regions.find(start);
      const size = variable.indirect ? 1 : variable.type.size;
      if (!allocation?.shadow) return true;
      const shadow = start + allocation.shadow - allocation.address;
      return this.state.run.host.memory.bytes.subarray(shadow, shadow + size).includes(0);
    };
    const variables = (): SourceVariable[] => {
      const reached = call.variables.filter((variable) => variable.parameter || wasReached(variable));
      const outer = reached.filter(({ scope }) => scopes.includes(scope));
      const isHidden = (each: DeclaredVariable): boolean =>
        !outer.includes(each) && outer.some(({ name }) => name === each.name);
      return reached.filter((each) => !isHidden(each)).map((variable) => this.placed(variable, item));
    };
    return { name: call.name, location: { file, line, column }, variables };
  }

  private storageOf({ storage }: DeclaredVariable, { index }: Standing): number {
    return this.state.regions.addressOf(this.program.layout.variables.get(storage)!, index);
  }

  private placed(variable: DeclaredVariable, item: Standing): SourceVariable {
    const { name, type, parameter, offset, indirect } = variable;
    const start = this.storageOf(variable, item);
    const address = offset + (indirect ? this.state.control.read(start) : start);
    return { name, type, parameter, address, hasOwnIds: variable.storage.hasOwnIds };
  }
}
