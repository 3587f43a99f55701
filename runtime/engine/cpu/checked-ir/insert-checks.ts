import { cloneKernel } from '../../../compiler/kernel/clone';
import { instructionsOf, loopsOf, phisOf, pointersOf } from '../../../compiler/kernel/control-flow';
import { copiedOperands } from '../../../compiler/kernel/definedness';
import {
  type Block,
  type Instruction,
  type Position,
  typeOf,
  type Value,
  type Variable,
} from '../../../compiler/kernel/ir';
import type { LoweredKernel } from '../../../compiler/kernel/kernel';
import { numberOf } from '../../../compiler/kernel/leaves';
import { isComparison, isDivision } from '../../../compiler/kernel/operators';
import { streamlineAddresses } from '../../../compiler/kernel/passes/addresses';
import { narrow } from '../../../compiler/kernel/passes/narrow';
import { codeOf } from '../../../compiler/kernel/value-checks';
import type { FindingCode } from '../../../findings/finding';
import type { LinearMemory } from '../../../base/linear-memory';
import type { ControlBlock } from '../control-block';
import { AlignmentChecks } from './alignment';
import { BarrierPaths } from './barrier-paths';
import { DanglingChecks } from './dangling';
import { LoopEdges, writesSharedMemory } from './loop-edges';
import { findAccessSizes, findDereferencedSubscripts, findMaybeUninitialized } from './analysis';
import { Companions, INITIALIZED, type Part } from './companions';
import { ALWAYS, constant, Emitter, newProgramBlock, word } from './emitter';
import { Accesses } from './accesses';
import { Placement } from './placement';
import type { CpuProgram, Operand, ProgramBlock, Register } from './program';
import { RangeProofs } from './range-proofs';
import { ValueTests } from './value-tests';
import { findMaybeUnspecified, UnspecifiedValues } from './unspecified';

export interface CheckOptions {
  readonly control: ControlBlock;
  readonly memory: LinearMemory;
  readonly firstSite: number;
  readonly publishBranches: boolean;
  /** Work-items wait for their turn before each atomic. */
  readonly takesTurns?: boolean;
  /** The tests of values that it refuses are left out. */
  readonly isOn: (code: FindingCode) => boolean;
  readonly shadowOfShuffle: (at: Position) => number;
}

/** Turns a kernel into a program for the CPU. The `optimised` form gets no checks. */
export function insertChecks(kernel: LoweredKernel, options: CheckOptions): CpuProgram {
  if (kernel.form !== 'optimised') return new CheckInserter(kernel, options).run();
  const streamlined = cloneKernel(kernel);
  narrow(streamlined);
  streamlineAddresses(streamlined);
  return new CheckInserter(streamlined, options).run();
}

class CheckInserter {
  private readonly checked: boolean;
  private readonly emitter: Emitter;
  private readonly placement: Placement;
  private readonly parts: Companions;
  private readonly unspecified: UnspecifiedValues;
  private readonly memory: Accesses;
  private readonly alignment: AlignmentChecks;
  private readonly values: ValueTests;
  private readonly dangling: DanglingChecks;
  private readonly loops: ReadonlyMap<Block, ReadonlySet<Block>>;
  private readonly paths?: BarrierPaths;
  private readonly edges: LoopEdges;
  private readonly dereferenced: ReadonlySet<Value>;
  private readonly starts: Map<Block, ProgramBlock>;
  /** The registers that predecessors set for each phi. It reads them on entry, so phis cannot disturb each other. */
  private readonly incoming = new Map<Value, (readonly [Part, Register])[]>();
  /** The values already tested for being initialised in the current block. */
  private readonly tested = new Set<Value>();

  constructor(
    private readonly kernel: LoweredKernel,
    private readonly options: CheckOptions,
  ) {
    const instructions = instructionsOf(kernel);
    this.checked = kernel.form !== 'optimised';
    this.emitter = new Emitter(options.firstSite);
    this.placement = new Placement(options.control, options.memory, kernel.leaves.closureSize);
    this.parts = new Companions(
      this.emitter,
      this.placement,
      options.shadowOfShuffle,
      this.checked ? findMaybeUninitialized(instructions) : undefined,
    );
    this.unspecified = new UnspecifiedValues(this.emitter, this.parts, findMaybeUnspecified(instructions));
    this.memory = new Accesses(this.emitter, this.parts, this.unspecified, options.control, kernel.form);
    this.alignment = new AlignmentChecks(this.emitter, this.parts);
    this.values = new ValueTests(this.emitter, this.parts, this.unspecified, options.control, new RangeProofs(kernel));
    this.dangling = new DanglingChecks(this.emitter, this.parts, this.placement, kernel);
    this.loops = loopsOf(kernel);
    this.paths = this.checked ? new BarrierPaths(this.emitter, options.control, kernel, this.loops) : undefined;
    const { emitter, parts, memory } = this;
    const nextOf = (phi: Value): Operand => this.incoming.get(phi)![0][1];
    const addressOf = (variable: Variable): Operand => parts.get('value', kernel.leaves.address(variable));
    this.edges = new LoopEdges({ emitter, parts, memory, nextOf, addressOf }, kernel, this.loops, this.paths);
    this.dereferenced = findDereferencedSubscripts(instructions);
    this.starts = new Map(
      kernel.blocks.map((block, index) => [block, index === 0 ? this.emitter.block : newProgramBlock()]),
    );
    for (const phi of kernel.blocks.flatMap(phisOf)) {
      this.incoming.set(
        phi,
        this.parts.partsOf(phi).map((part) => [part, this.emitter.register(this.parts.typeOf(part, phi))]),
      );
    }
  }

  run(): CpuProgram {
    const { emitter, kernel } = this;
    const { isOn } = this.options;
    const ends = new Map<Block, ProgramBlock>();
    for (const block of kernel.blocks) {
      emitter.block = this.starts.get(block)!;
      this.tested.clear();
      this.alignment.enterBlock();
      const sizes = findAccessSizes(block);
      for (const instruction of block.instructions) {
        emitter.position = instruction.position;
        if (instruction.kind === 'check') {
          if (isOn(codeOf(instruction.check))) this.values.test(instruction, block);
          continue;
        }
        if (this.checked) {
          this.testOperands(instruction);
          this.alignment.check(instruction);
          this.dangling.check(instruction);
        }
        if (instruction.kind !== 'atomic') this.translate(instruction, sizes.get(instruction) ?? 0);
        else {
          const loop = [...this.loops.values()].findLast((body) => body.has(block));
          this.memory.atomic(instruction, this.options.takesTurns, loop && { writesMemory: writesSharedMemory(loop) });
        }
      }
      this.leave(block);
      ends.set(block, emitter.block);
    }
    this.edges.finish(this.starts, ends);
    const { points, sites, firstSite, callouts, origins, registerCount } = emitter;
    return {
      checked: this.checked,
      needlessIn: (launch) => this.values.proofs.holdingIn(launch),
      earlyReturns: this.paths?.earlyReturns ?? [],
      comparesRounds: this.paths?.comparesRounds ?? false,
      points,
      layout: this.placement,
      sites,
      firstSite,
      callouts,
      origins,
      registerCount,
    };
  }

  private translate(instruction: Exclude<Instruction, { kind: 'atomic' | 'check' }>, guarded: number): void {
    const { emitter, parts, memory } = this;
    const { operands } = instruction;
    const values = instruction.kind === 'phi' ? [] : operands.map((operand) => parts.get('value', operand));
    switch (instruction.kind) {
      case 'phi':
        for (const [part, incoming] of this.incoming.get(instruction)!) {
          const result = emitter.register(incoming.type);
          emitter.add({ kind: 'move', operands: [incoming], result });
          parts.set(part, instruction, result);
        }
        return;
      case 'compute':
        return this.compute(instruction);
      case 'select':
        for (const part of parts.partsOf(instruction)) {
          const choices = operands.slice(1).map((operand) => parts.get(part, operand));
          const chosen = emitter.produce('select', choices[0].type, [values[0], ...choices]);
          parts.set(part, instruction, part === 'shadow' ? this.unspecified.passOn(instruction, chosen) : chosen);
        }
        return;
      case 'offset':
        parts.set('value', instruction, emitter.compute('add', [values[0], sizedLike(values[0], values[1])]));
        if (this.checked) parts.set('region', instruction, parts.get('region', operands[0]));
        return;
      case 'subscript': {
        const [address, index, extent] = values;
        const region = parts.set('region', instruction, parts.get('region', operands[0]));
        const beyond = emitter.compute(this.dereferenced.has(instruction) ? 'icmp.uge' : 'icmp.ugt', [index, extent]);
        emitter.callout(beyond, { kind: 'subscript', of: instruction.of, dimension: instruction.dimension }, [
          address,
          region,
          index,
          extent,
        ]);
        return void parts.set('value', instruction, address);
      }
      case 'space':
        return void parts.set('value', instruction, memory.spaceOf(operands[0]));
      case 'load':
        return memory.load(instruction, guarded);
      case 'store':
        return memory.store(instruction, guarded);
      case 'copy':
        return memory.copy(instruction);
      case 'fill':
        return memory.fill(instruction);
      case 'fence':
        if (!this.checked) return;
        return emitter.add({
          kind: 'publish',
          operands: [memory.ordering(values[0], values[1])],
          site: emitter.site({ kind: 'fence' }),
        });
      case 'barrier': {
        const { scope } = instruction;
        const fence = numberOf(operands[0]);
        this.paths?.arrive(instruction);
        if (fence === undefined)
          emitter.add({ kind: 'store', operands: [word(this.options.control.fence), values[0]] });
        return emitter.suspend({
          kind: scope,
          fence,
          site: this.checked ? emitter.site({ kind: 'barrier', scope }) : undefined,
        });
      }
      case 'service':
        return emitter.callout(ALWAYS, { kind: 'service', service: instruction.service }, values);
      case 'statement':
        // The checked form has statements only where the debugger wants the group to gather before it goes on.
        if (this.kernel.form === 'checked') {
          emitter.increase(this.options.control.progress, word(1));
          return emitter.suspend({ kind: 'spin' });
        }
        for (const { storage } of instruction.position?.call.variables ?? []) this.placement.place(storage);
        return emitter.add({ kind: 'statement', operands: [], statement: instruction.statement });
    }
  }

  private compute(instruction: Instruction & { kind: 'compute' }): void {
    const { emitter, parts } = this;
    const { operator, operands } = instruction;
    const values = operands.map((operand) => parts.get('value', operand));
    if (this.checked && isDivision(operator) && !numberOf(operands[1])) {
      emitter.callout(emitter.compute('icmp.eq', [values[1], constant(values[1].type, 0)]), {
        kind: 'division-by-zero',
      });
    }
    const keepsBits = operator === 'ptrtoint' || operator === 'inttoptr';
    const value = keepsBits ? values[0] : emitter.compute(operator, values, typeOf(instruction));
    parts.set('value', instruction, value);
    for (const part of parts.partsOf(instruction)) {
      if (part === 'region') parts.set(part, instruction, this.memory.findRegion(word(0), value));
      if (part !== 'shadow') continue;
      const isCopy = copiedOperands(instruction).length > 0;
      parts.set(part, instruction, isCopy ? parts.get(part, operands[0]) : this.unspecified.passOn(instruction));
    }
  }

  private testOperands(instruction: Instruction): void {
    const { kind, operands } = instruction;
    if (
      kind === 'phi' ||
      (kind === 'compute' && (instruction.keepsOtherBits || copiedOperands(instruction).length > 0))
    )
      return;
    const decides = kind === 'select' || (kind === 'compute' && isComparison(instruction.operator));
    const addresses = kind === 'offset' || kind === 'subscript' ? operands : pointersOf(instruction);
    operands.forEach((operand, index) => {
      const copied = kind === 'select' ? index > 0 : (kind === 'store' || kind === 'fill') && index === 1;
      const use = addresses.includes(operand) ? 'address' : decides ? 'branch' : 'computation';
      if (!copied) this.test(operand, use, kind === 'compute' || kind === 'select');
    });
  }

  private test(value: Value, use: 'branch' | 'address' | 'computation', mayBeUnspecified: boolean): void {
    const shadow = this.parts.get('shadow', value);
    if (shadow === INITIALIZED || this.tested.has(value)) return;
    const condition = mayBeUnspecified ? this.unspecified.unwrittenShadow(value) : shadow;
    if (condition === shadow) this.tested.add(value);
    this.emitter.callout(condition, { kind: 'uninitialized', use }, [shadow]);
  }

  private leave(block: Block): void {
    const { emitter, parts } = this;
    const { terminator, successors } = block;
    emitter.position = terminator.position;
    this.paths?.leave(block);
    for (const successor of successors) {
      const edge = successor.predecessors.indexOf(block);
      for (const phi of phisOf(successor)) {
        for (const [part, result] of this.incoming.get(phi)!)
          emitter.add({ kind: 'move', operands: [parts.get(part, phi.operands[edge])], result });
      }
    }
    emitter.block.successors = successors.map((successor) => this.starts.get(successor)!);
    if (terminator.kind === 'unreachable') emitter.callout(ALWAYS, { kind: 'unreachable', ends: terminator.ends });
    if (terminator.kind === 'jump') emitter.block.exit = { kind: 'jump' };
    if (terminator.kind !== 'branch') return;
    const condition = parts.get('value', terminator.operands[0]);
    if (this.checked) this.test(terminator.operands[0], 'branch', true);
    if (terminator.written && this.options.publishBranches) {
      emitter.add({ kind: 'publish', operands: [condition], site: emitter.site({ kind: 'branch' }) });
    }
    emitter.block.exit = { kind: 'branch', condition };
  }
}

function sizedLike(pointer: Operand, bytes: Operand): Operand {
  return bytes.kind === 'constant' ? constant(pointer.type, bytes.value) : bytes;
}
