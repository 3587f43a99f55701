// A copy of a kernel that sets a flag wherever one of the user's breakpoints may be met.
import { latin1Text } from '../../base/bytes';
import { Builder } from '../../compiler/kernel/builder';
import { cloneKernel } from '../../compiler/kernel/clone';
import { jump, moveExit, newBlock } from '../../compiler/kernel/control-flow';
import type { Block, Instruction, Position, Variable } from '../../compiler/kernel/ir';
import type { Kernel, LoweredKernel } from '../../compiler/kernel/kernel';
import { rootsOf } from '../../compiler/kernel/leaves';
import { reduceToValues } from '../../compiler/kernel/pipeline';
import type { Breakpoint } from '../breakpoints/breakpoint';
import { Resolver } from '../expressions/resolve';
import { parseExpression } from '../expressions/syntax/parser';
import { mapOf } from '../places/kernel-map';
import type { LaunchScope } from '../expressions/names/launch-scope';
import { Refusal } from '../refusal';
import type { Value } from '../values/value';
import { ConditionWriter } from './condition-writer';
import { KernelEnvironment } from './kernel-environment';

type Statement = Instruction & { kind: 'statement' };

/** Local memory is cleared for each work-group. */
export const FLAG: Variable = { space: 'local', size: 4, alignment: 4, name: 'a breakpoint may be met' };

function bytesOf({ memory }: LaunchScope, value: Value | undefined): string | undefined {
  if (value?.kind !== 'stored') return undefined;
  return latin1Text(memory.linear.bytes.subarray(value.address, value.address + value.type.size));
}

export class ProbedKernel {
  readonly kernel: Kernel;
  /** Its work-items take turns at each probe, so one that waits on an atomic is not seen to be waiting. */
  readonly mayHang: boolean;
  /** The parts of conditions that count as true here, since only the interpreter can evaluate them. */
  readonly untranslated = new Set<string>();
  /** The positions of the conditions' own instructions. */
  private readonly probes = new Set<Position | undefined>();
  private readonly embedded: { position: Position; name: string; bytes?: string }[] = [];

  constructor(
    scope: LaunchScope,
    readonly breakpoints: readonly Breakpoint[],
  ) {
    const original = scope.launch.kernel;
    const lowered: LoweredKernel = { ...cloneKernel(original.lower('debuggable')), form: 'checked' };
    const [entry] = mapOf(original).statements;
    const triggeredBy = ({ statement, position }: Statement): Breakpoint[] =>
      breakpoints.filter(({ trigger }) =>
        trigger.kind === 'statements' ? trigger.matches(statement, true) : position === entry.position,
      );
    for (const block of lowered.blocks) {
      const builder = new Builder(lowered.leaves, block);
      for (const instruction of block.instructions.splice(0)) {
        if (instruction.kind === 'statement') this.probe(scope, builder, instruction, triggeredBy(instruction));
        else if (!onlyReports(instruction)) builder.block.instructions.push(instruction);
      }
    }
    reduceToValues(
      lowered,
      () => (variable) => (variable.space === 'private' ? lowered.layouts.get(variable) : undefined),
    );

    const instructions = lowered.blocks.flatMap((block) => block.instructions);
    const gathers = instructions.some((each) => this.isProbe(each.position) && readsSharedMemory(each));
    for (const block of gathers ? [] : lowered.blocks) {
      block.instructions = block.instructions.filter(({ kind }) => kind !== 'statement');
    }
    this.mayHang = gathers && instructions.some(({ kind }) => kind === 'atomic');
    this.kernel = Object.create(original, { lower: { value: () => lowered } }) as Kernel;
  }

  /** Whether it serves for another launch of its kernel. */
  suits(scope: LaunchScope, breakpoints: readonly Breakpoint[]): boolean {
    return (
      breakpoints.length === this.breakpoints.length &&
      breakpoints.every((each, index) => each === this.breakpoints[index]) &&
      this.embedded.every(
        ({ position, name, bytes }) => bytesOf(scope, scope.sharedScopeAt(position).lookUp(name)) === bytes,
      )
    );
  }

  isProbe(position: Position | undefined): boolean {
    return this.probes.has(position);
  }

  /**
   * The interpreter judges conditions once the group has gathered, when each work-item can see what the others wrote
   * on their way. A statement on either side of a probe makes compiled code do the same.
   */
  private probe(scope: LaunchScope, builder: Builder, statement: Statement, breakpoints: readonly Breakpoint[]): void {
    if (breakpoints.length === 0) return;
    const position = statement.position!;
    const [met, after] = [newBlock(), newBlock()];
    this.probes.add((builder.position = { ...position }));
    moveExit(builder.block, after);
    builder.block.instructions.push(statement);
    for (const { request } of breakpoints) {
      const next = newBlock();
      this.test(scope, builder, position, request.condition?.trim() || 'true', met, next);
      builder.block = next;
    }
    jump(builder.block, after);
    builder.block = met;
    builder.store(builder.leaves.address(FLAG), builder.leaves.i32(1));
    jump(met, after);
    builder.block = after;
    after.instructions.push({ ...statement });
  }

  private test(
    scope: LaunchScope,
    builder: Builder,
    position: Position,
    source: string,
    met: Block,
    next: Block,
  ): void {
    const environment = new KernelEnvironment(builder.leaves, scope, position, (name, value) =>
      this.embedded.push({ position, name, bytes: bytesOf(scope, value) }),
    );
    const writer = new ConditionWriter(builder, environment.addresses, met);
    try {
      const expression = parseExpression(source, environment.declarations?.macros);
      writer.branch(new Resolver(environment).condition(expression), met, next);
      for (const part of writer.untranslated) this.untranslated.add(part);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      jump(builder.block, met);
    }
  }
}

function onlyReports(instruction: Instruction): boolean {
  if (instruction.kind === 'check') return true;
  return instruction.kind === 'service' && instruction.service !== 'abort' && instruction.service !== 'assert_fail';
}

function readsSharedMemory({ kind, operands }: Instruction): boolean {
  if (kind !== 'load') return false;
  return rootsOf(operands[0]).some((root) =>
    root.kind === 'address' ? root.variable.space === 'local' : root.kind !== 'closure',
  );
}
