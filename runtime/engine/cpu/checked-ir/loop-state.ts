// Finds what decides whether a loop goes on. If all of that comes back to what it was, the loop never ends.
import type { Dominators } from '../../../base/graph';
import { getOrAdd } from '../../../base/maps';
import { dominatorsOf, phisOf, pointersOf } from '../../../compiler/kernel/control-flow';
import {
  type Block,
  type Instruction,
  type KernelFunction,
  type Position,
  SIZE_OF,
  typeOf,
  type Value,
  type Variable,
} from '../../../compiler/kernel/ir';
import { isLeaf, numberOf, rootsOf } from '../../../compiler/kernel/leaves';
import { findEscaped, variablesBehind } from '../../../compiler/kernel/lifetimes';
import { placeOf } from '../../../compiler/kernel/passes/slices';
import { counts, nextValuesOf } from './loop-counters';
import type { Company } from './program';

export interface LoopState {
  readonly position?: Position;
  /** Phis of its header, and loads from fixed places in private variables. */
  readonly values: readonly Instruction[];
  /** A repeat proves it endless, provided that the launch writes nothing through these arguments. */
  readonly unlessWritten?: readonly Value[];
  /** It is proved endless if shared memory and these variables repeat as well, for all who go round it together. */
  readonly withMemory?: { readonly company: Company; readonly privates: readonly Variable[] };
  /** It does nothing but look at the same memory again, which only a race can end. */
  readonly waits: boolean;
}

const isWrite = (each: Instruction): boolean =>
  each.kind === 'atomic' ? each.operation !== 'load' : each.kind !== 'load' && pointersOf(each).length > 0;
const isPrivate = (root: Value): boolean => root.kind === 'address' && root.variable.space === 'private';
const isFixed = (root: Value): boolean =>
  root.kind === 'closure' || (root.kind === 'address' && root.variable.space === 'constant');

export class LoopStates {
  private readonly dominators: Dominators<Block>;
  private readonly escaped: ReadonlySet<Variable>;

  constructor(
    kernel: KernelFunction,
    private readonly loops: ReadonlyMap<Block, ReadonlySet<Block>>,
  ) {
    this.dominators = dominatorsOf(kernel);
    this.escaped = findEscaped(kernel);
  }

  /** Nothing where the state cannot repeat, or where a repeat would prove nothing. */
  of(header: Block): LoopState | undefined {
    const body = this.loops.get(header)!;
    const inner = [...this.loops].flatMap(([other, blocks]) =>
      other !== header && body.has(other) ? [...blocks] : [],
    );
    return new Slice(header, body, new Set(inner), this.dominators, this.escaped).state();
  }
}

/** The instructions of one loop that its exits depend on. */
class Slice {
  private readonly homes = new Map<Value, Block>();
  private readonly instructions: Instruction[];
  private readonly writes: Instruction[];
  private readonly latches: Block[];
  private readonly members = new Set<Value>();
  private readonly writesByRoot = new Map<Value, Instruction[]>();
  private readonly targets: ReadonlyMap<Instruction, Value[]>;

  constructor(
    private readonly header: Block,
    private readonly body: ReadonlySet<Block>,
    private readonly inner: ReadonlySet<Block>,
    private readonly dominators: Dominators<Block>,
    private readonly escaped: ReadonlySet<Variable>,
  ) {
    this.instructions = [...body].flatMap(({ instructions }) => instructions);
    for (const block of body) for (const each of block.instructions) this.homes.set(each, block);
    this.writes = this.instructions.filter(isWrite);
    this.targets = new Map(this.writes.map((write) => [write, rootsOf(write.operands[0])]));
    this.latches = header.predecessors.filter((block) => body.has(block));
  }

  state(): LoopState | undefined {
    const exits = [...this.body].filter(({ successors }) => successors.some((to) => !this.body.has(to)));
    this.include(exits.filter((exit) => !this.isNeverTaken(exit)).flatMap((exit) => this.branchOf(exit)));
    // A loop that was written to have no end is left alone for as long as it gets somewhere.
    if (this.carried().length === 0) {
      const effects = this.writes.filter(({ operands }) => !rootsOf(operands[0]).every(isPrivate));
      this.include([...effects, ...this.instructions.filter(({ kind }) => kind === 'service')]);
      if (exits.length === 0) this.include(this.instructions);
    }
    if (this.carried().some((each) => counts(each, this.header, this.body))) return undefined;
    const hasAtomics = this.instructions.some(({ kind }) => kind === 'atomic');
    const changes = (): Instruction[] => this.sources().flatMap((root) => this.writesTo(root));
    // What the loop writes to memory that it depends on is part of its state.
    for (let size = 0; !hasAtomics && size !== this.members.size; this.include(changes())) size = this.members.size;

    const values = this.carried();
    const members = this.instructions.filter((each) => this.members.has(each));
    if (
      values.some((each) => counts(each, this.header, this.body)) ||
      members.some((each) => each.kind === 'atomic' && isWrite(each))
    )
      return undefined;
    const position = (exits.find(({ terminator }) => terminator.position) ?? this.latches[0]).terminator.position;
    const sources = this.sources();
    const scopes = this.instructions.flatMap((each) => (each.kind === 'barrier' ? [each.scope] : []));
    const isDisturbed = hasAtomics || scopes.length > 0 || changes().length > 0;
    const addresses = members.flatMap((each) => (this.sourcesOf(each).length > 0 ? pointersOf(each) : []));
    const moves = this.dependOn([...addresses, ...values.flatMap((each) => this.updatesOf(each))], values);
    // Without barriers or atomics, only a race could change what it reads.
    if (sources.length === 0 || (!isDisturbed && moves)) return { position, values, unlessWritten: [], waits: false };

    const unlessWritten = sources.every(({ kind }) => kind === 'argument') ? sources : undefined;
    const company = scopes.includes('work-group') ? 'work-group' : scopes.at(0);
    const reached = [...sources.flatMap(variablesBehind), ...(sources.every(isLeaf) ? [] : this.escaped)];
    const privates = [...new Set(reached.filter(({ space }) => space === 'private'))];
    const withMemory = isDisturbed && !hasAtomics ? { company, privates } : undefined;
    if (isDisturbed && !unlessWritten && !withMemory) return undefined;
    return { position, values, unlessWritten, withMemory, waits: !isDisturbed };
  }

  /** The roots through which the members read memory that may change, other than cells. */
  private sources(): Value[] {
    const members = this.instructions.filter((each) => this.members.has(each));
    const mayChange = (root: Value): boolean => (isPrivate(root) ? this.writesTo(root).length > 0 : !isFixed(root));
    return [...new Set(members.flatMap((each) => this.sourcesOf(each)).filter(mayChange))];
  }

  private include(seeds: readonly Value[]): void {
    const pending = [...seeds];
    for (let value = pending.pop(); value; value = pending.pop()) {
      const home = this.homes.get(value);
      if (!home || this.members.has(value)) continue;
      this.members.add(value);
      pending.push(...value.operands);
      if (value.kind === 'load' && this.isCell(value)) pending.push(...this.writesInto(value));
      if (value.kind === 'phi' && home === this.header) {
        if (this.latches.length > 1) pending.push(...[...this.body].flatMap(({ terminator }) => terminator.operands));
      } else if (value.kind === 'phi') pending.push(...this.branchesBetween(this.dominators.parentOf(home)!, home));
      else if (value.type === 'void') pending.push(...this.branchesBefore(home));
    }
  }

  /** The members that one round hands to the next. */
  private carried(): Instruction[] {
    const places = new Set<string>();
    const variables = new Map<Variable, number>();
    const isNewPlace = (load: Instruction): boolean => {
      const { variable, offset } = placeOf(load.operands[0])!;
      if (!variables.has(variable)) variables.set(variable, variables.size);
      return places.size < places.add(`${variables.get(variable)} ${offset} ${load.type}`).size;
    };
    const cells = this.instructions.filter((each) => {
      const writes = each.kind === 'load' && this.members.has(each) && this.isCell(each) ? this.writesInto(each) : [];
      const isDeclaredInside = writes.some(({ kind, operands }) => kind === 'fill' && operands[1].kind === 'undefined');
      return writes.length > 0 && !isDeclaredInside && isNewPlace(each);
    });
    return [...phisOf(this.header).filter((phi) => this.members.has(phi)), ...cells];
  }

  private isCell(load: Instruction): boolean {
    const place = placeOf(load.operands[0]);
    const end = (place?.offset ?? 0) + SIZE_OF[typeOf(load)];
    return place?.variable.space === 'private' && place.offset >= 0 && end <= place.variable.size;
  }

  /** The roots of the memory that an instruction reads, other than cells. */
  private sourcesOf(instruction: Instruction): Value[] {
    const { kind, operands } = instruction;
    if (kind === 'copy') return rootsOf(operands[1]);
    return kind === 'atomic' || (kind === 'load' && !this.isCell(instruction)) ? rootsOf(operands[0]) : [];
  }

  private writesTo(root: Value): Instruction[] {
    const mayMeet = (one: Value, other: Value): boolean => {
      if (one.kind !== 'address') return other.kind === 'address' ? mayMeet(other, one) : true;
      return one === other || (!isLeaf(other) && this.escaped.has(one.variable));
    };
    if (isFixed(root)) return [];
    return getOrAdd(this.writesByRoot, root, () =>
      this.writes.filter((write) => this.targets.get(write)!.some((target) => mayMeet(root, target))),
    );
  }

  private writesInto(cell: Instruction): Instruction[] {
    const start = placeOf(cell.operands[0])!.offset;
    return this.writesTo(rootsOf(cell.operands[0])[0]).filter(({ kind, operands }) => {
      const offset = placeOf(operands[0])?.offset;
      if (kind !== 'store' || offset === undefined) return true;
      return offset < start + SIZE_OF[typeOf(cell)] && start < offset + SIZE_OF[typeOf(operands[1])];
    });
  }

  /** What a carried value becomes. */
  private updatesOf(value: Instruction): Value[] {
    if (value.kind === 'load') return this.writesInto(value).map(({ operands }) => operands[1]);
    return nextValuesOf(value, this.header, this.body);
  }

  private dependOn(users: readonly Value[], values: readonly Instruction[]): boolean {
    const variables = values.flatMap((each) => (each.kind === 'load' ? variablesBehind(each.operands[0]) : []));
    const seen = new Set(users);
    for (const value of seen) {
      if (isLeaf(value) || !this.homes.has(value)) continue;
      if (values.includes(value)) return true;
      const isCell = value.kind === 'load' && this.isCell(value);
      if (isCell && variables.includes(placeOf(value.operands[0])!.variable)) return true;
      for (const operand of isCell ? this.updatesOf(value) : value.operands) seen.add(operand);
    }
    return false;
  }

  /** `i >= 0` for an unsigned `i`. Where the loop indexes memory, the bad index that is to come says more. */
  private isNeverTaken({ terminator, successors }: Block): boolean {
    const [test] = terminator.operands;
    if (test.kind !== 'compute' || test.operator !== 'icmp.uge' || numberOf(test.operands[1]) !== 0) return false;
    const indexes = this.instructions.some(
      ({ kind, operands }) => kind === 'offset' && operands[1].kind !== 'constant',
    );
    return this.body.has(successors[0]) && !indexes;
  }

  private branchOf(block: Block): Value[] {
    return [...block.terminator.operands, ...this.branchesBefore(block)];
  }

  /** The conditions that decide whether, and how often, a round comes to this block. */
  private branchesBefore(block: Block): Value[] {
    let start = block;
    const isAlwaysPassed = (each: Block): boolean =>
      !this.inner.has(each) && this.latches.every((latch) => this.dominators.dominates(each, latch));
    while (!isAlwaysPassed(start)) start = this.dominators.parentOf(start)!;
    return start === block ? [] : this.branchesBetween(start, block);
  }

  private branchesBetween(start: Block, end: Block): Value[] {
    const between = new Set(end.predecessors);
    for (const block of between) if (block !== start) for (const from of block.predecessors) between.add(from);
    return [...between].flatMap(({ terminator }) => terminator.operands);
  }
}
