// Compiles a program to WebAssembly. Each resume point gets a function that takes a range of work-items from there to
// their next suspension, so a barrier costs a few stores and loads for each work-item, and no stack of its own.
import { reversePostOrder } from '../../../base/graph';
import type { Position } from '../../../compiler/kernel/ir';
import type { HostProcess } from '../../../run/host-process';
import { type ControlBlock, FINISHED } from '../control-block';
import { eventAllowance } from '../event-log';
import { blocksOf, type CpuProgram, operandsIn, type ProgramBlock, type Register } from '../checked-ir/program';
import { Lanes } from './lanes';
import { liveOnEntry } from './liveness';
import { type Omissions, OperationWriter } from './operations';
import { END, ITEM } from './parameters';
import { edgesOf, pollNowAndThen, writeStructured } from './structure';
import { encodeModule, type Signature, WasmFunction } from '../../../base/wasm-writer';

/** How many rounds of loops may pass between polls where there is no log to fill. */
const UNLOGGED_ROUNDS = 1 << 18;
/** Where rounds are long there are fewer, so that a stop is still answered in time. */
const OPERATIONS_BETWEEN_POLLS = 1 << 24;

/** What compiled code calls. It belongs to the launch that is running. */
export interface DeviceCalls {
  callout(index: number, item: number): void;
  poll(item: number, position?: Position): void;
}

function firstPositionFrom(start: ProgramBlock): Position | undefined {
  const ahead = new Set([start]);
  for (const { operations, successors, position } of ahead) {
    const found = position ?? operations.find((operation) => operation.kind !== 'move' && operation.position)?.position;
    if (found) return found;
    for (const successor of successors) ahead.add(successor);
  }
  return undefined;
}

export class KernelModule {
  /** By resume point. Each runs those work-items from `first` up to `end` that stand at its point. */
  readonly stretches: readonly ((first: number, end: number) => void)[];
  /** The bytes that each work-item needs for the registers that outlive a suspension. */
  readonly savedBytes: number;
  /** Whether it has any events that a barrier could order. */
  readonly publishes: boolean;
  calls?: DeviceCalls;
  private readonly imports = new Map<string, Signature>();
  private readonly live: ReadonlyMap<ProgramBlock, ReadonlySet<Register>>;
  private readonly pollPlaces: (Position | undefined)[] = [];
  private readonly saveSlots = new Map<Register, number>();

  constructor(
    private readonly program: CpuProgram,
    private readonly omissions: Omissions,
    private readonly control: ControlBlock,
    host: HostProcess,
  ) {
    const { points, sites } = program;
    this.publishes = sites.filter(({ kind }) => kind !== 'barrier').length > omissions.sites.size;
    this.live = points.length > 1 ? liveOnEntry(blocksOf(program)) : new Map();
    for (const register of points.slice(1).flatMap(({ block }) => [...this.live.get(block)!])) {
      if (!this.saveSlots.has(register)) this.saveSlots.set(register, 8 * this.saveSlots.size);
    }
    this.savedBytes = 8 * this.saveSlots.size;

    const functions = points.map((_, point) => this.writeStretch(point));
    const module = new WebAssembly.Module(encodeModule(this.imports, { parameters: ['i32', 'i32'] }, functions));
    const device = {
      ...host.libm,
      memory: host.memory.wasm,
      callout: (index: number, item: number): void => this.calls!.callout(index, item),
      poll: (place: number, item: number): void => this.calls!.poll(item, this.pollPlaces[place]),
    };
    const { exports } = new WebAssembly.Instance(module, { device });
    this.stretches = points.map((_, point) => exports[point] as (first: number, end: number) => void);
  }

  private writeStretch(point: number): WasmFunction {
    const { control, program } = this;
    const order = reversePostOrder(program.points[point].block, edgesOf);
    const operations = order.flatMap((block) => block.operations);
    const written = new Set(operations.map(({ result }) => result));
    const read = new Set(order.flatMap(operandsIn));
    const suspends = program.points.length > 1;

    const code = new WasmFunction(2);
    const shared = [...program.layout.variables.values()].filter(({ variable }) => variable.space !== 'private');
    const unstrided = new Set([...program.layout.argumentRegions.values(), ...shared.map(({ region }) => region)]);
    // Checks stand between the loads of a checked program, so nothing there can be bundled.
    const writer = new OperationWriter(
      code,
      control,
      this.importOf,
      unstrided,
      this.omissions,
      new Lanes(program.checked ? [] : order),
    );
    const [fuel, saved] = [code.local('i32'), code.local('i32')];
    // A round adds at most one event for each site, so counting rounds keeps the log from overflowing.
    const events = operations.filter((operation) => writer.siteOf(operation) !== undefined).length;
    const unlogged = Math.min(UNLOGGED_ROUNDS, Math.ceil(OPERATIONS_BETWEEN_POLLS / operations.length));
    const rounds = events > 0 ? Math.floor(eventAllowance(program.sites.length) / events) : unlogged;
    const countRound = (): void => void code.get(fuel).i32(1).op('i32.sub').op('local.tee', fuel).op('i32.eqz');
    const poll = (block = order[0]): void => {
      writer.callDevice('poll', this.pollPlaces.push(firstPositionFrom(block)) - 1);
      code.i32(rounds).set(fuel);
    };
    const body = (block: ProgramBlock): void => {
      const { exit } = block;
      writer.writeAll(block.operations);
      if (exit.kind === 'branch') writer.push(exit.condition);
      if (exit.kind === 'suspend') {
        for (const register of this.live.get(block.successors[0])!) {
          if (!written.has(register)) continue;
          code.get(saved);
          writer.push(register).store(register.type, this.saveSlots.get(register));
        }
      }
      if (suspends && edgesOf(block).length === 0)
        writer
          .itemOffset()
          .i32(exit.kind === 'suspend' ? exit.point : FINISHED)
          .store('i32', control.states);
    };

    writer.preload([...read].filter((operand) => operand.kind === 'input').filter(({ perItem }) => !perItem));
    writer.bounds.preload(operations);
    code.i32(rounds).set(fuel).open('loop');
    if (events > 0) pollNowAndThen(code, { countRound, poll });
    if (suspends) {
      writer.itemOffset().load('i32', control.states).i32(point).op('i32.eq').open('if');
      code.get(ITEM).i32(this.savedBytes).op('i32.mul').i32(0).load('i32', control.saveArea).op('i32.add').set(saved);
    }
    for (const register of point > 0 ? this.live.get(order[0])! : []) {
      if (!read.has(register) && !written.has(register)) continue;
      code.get(saved).load(register.type, this.saveSlots.get(register));
      writer.assign(register);
    }
    writeStructured(code, order, { body, countRound, poll });
    if (suspends) code.op('end');
    code.get(ITEM).i32(1).op('i32.add').op('local.tee', ITEM).get(END).op('i32.lt_u').op('br_if', 0).op('end');
    writer.storeCursor();
    return code;
  }

  private readonly importOf = (name: string, signature: Signature): number => {
    if (!this.imports.has(name)) this.imports.set(name, signature);
    return [...this.imports.keys()].indexOf(name);
  };
}
