import type { ValueType } from '../../../compiler/kernel/ir';
import { isMathFunction, mathSymbol } from '../../../compiler/kernel/operators';
import { type ControlBlock, REGION, UNTRACED } from '../control-block';
import { EVENT_BYTES } from '../event-log';
import { type Input, type Operand, type Operation, recordOf, type Register } from '../checked-ir/program';
import { emitOperator } from './arithmetic';
import { BoundsWriter, type Guard, pushField } from './bounds';
import type { Bundle, Lanes, Pack } from './lanes';
import { ITEM } from './parameters';
import { type Signature, type WasmFunction, wasmType } from '../../../base/wasm-writer';

const SIZED_TYPES: Readonly<Record<number, ValueType>> = { 1: 'i8', 2: 'i16', 4: 'i32', 8: 'i64' };

/** What a checked program can do without in some launch. */
export interface Omissions {
  /** The sites whose events nobody needs. */
  readonly sites: ReadonlySet<number>;
  /** The region records that have no shadow. */
  readonly shadows: ReadonlySet<number | undefined>;
  /** The callouts whose condition cannot hold. */
  readonly callouts: ReadonlySet<number>;
}

/** Emits operations into one function. Registers become its locals. */
export class OperationWriter {
  readonly bounds: BoundsWriter;
  /** The event log's cursor. Memory has it only while the device can look. */
  private readonly cursor: number;
  private readonly locals = new Map<Register | Pack, number>();
  private readonly preloaded = new Map<Input, number>();

  constructor(
    readonly code: WasmFunction,
    private readonly control: ControlBlock,
    /** The index of an imported function, which this adds if it is new. */
    private readonly importOf: (name: string, signature: Signature) => number,
    /** The region records that never describe a private variable. */
    unstrided: ReadonlySet<number | undefined>,
    private readonly omissions: Omissions,
    private readonly lanes: Lanes,
  ) {
    this.cursor = code.local('i32');
    this.bounds = new BoundsWriter(code, this.push, unstrided);
    this.loadCursor();
  }

  readonly push = (operand: Operand): WasmFunction => {
    const { code } = this;
    if (operand.kind === 'register') {
      const pack = this.lanes.packHolding(operand);
      code.get(this.localOf(pack ?? operand));
      return pack ? code.op('f32x4.extract_lane', pack.indexOf(operand)) : code;
    }
    if (operand.kind === 'constant') return code.constant(wasmType(operand.type), operand.value);
    const preloaded = this.preloaded.get(operand);
    if (preloaded !== undefined) return code.get(preloaded);
    if (operand.address === this.control.linearIds) return code.get(ITEM);
    if (!operand.perItem) return code.i32(0).load(operand.type, operand.address);
    this.itemOffset().load('i32', operand.address);
    if (operand.plus) code.i32(operand.plus).op('i32.add');
    return operand.type === 'i64' ? code.op('i64.extend_i32_u') : code;
  };

  /** Pushes no more than the operand's low half, which is all that an address within bounds has. */
  private readonly pushWord = (operand: Operand): WasmFunction =>
    operand.type === 'i64' ? this.push(operand).op('i32.wrap_i64') : this.push(operand);

  /** Reads inputs into locals here, since the engine cannot know that the kernel's stores leave them alone. */
  preload(inputs: readonly Input[]): void {
    for (const input of inputs) {
      const local = this.code.local(wasmType(input.type));
      this.push(input).set(local);
      this.preloaded.set(input, local);
    }
  }

  /** Pops the stack into a register. */
  assign(register: Register): void {
    const [pack, local] = [this.lanes.packHolding(register), this.localOf(register)];
    this.code.set(local);
    if (pack)
      this.code
        .get(this.localOf(pack))
        .get(local)
        .op('f32x4.replace_lane', pack.indexOf(register))
        .set(this.localOf(pack));
  }

  /** Pushes the running work-item's offset in a table of words. */
  itemOffset(): WasmFunction {
    return this.code.get(ITEM).i32(2).op('i32.shl');
  }

  storeCursor(): void {
    this.code.i32(0).get(this.cursor).store('i32', this.control.cursor);
  }

  /** Calls the device, which may flush the log. */
  callDevice(name: 'callout' | 'poll', detail: number): void {
    this.storeCursor();
    this.code
      .i32(detail)
      .get(ITEM)
      .op('call', this.importOf(name, { parameters: ['i32', 'i32'] }));
    this.loadCursor();
  }

  /** The site that an operation publishes, if it does. */
  siteOf(operation: Operation): number | undefined {
    const site = 'site' in operation ? operation.site : undefined;
    return site === undefined || this.omissions.sites.has(site) ? undefined : site;
  }

  writeAll(operations: readonly Operation[]): void {
    for (const bundle of this.lanes.schedule(operations)) {
      if (bundle.length === 1) this.write(bundle[0]);
      else this.writeBundle(bundle);
    }
  }

  private writeBundle(bundle: Bundle): void {
    const { code } = this;
    const [first] = bundle;
    if (first.kind === 'load') this.push(first.operands[0]).op('v128.load', 0, first.offset ?? 0);
    else first.operands.forEach((_, side) => this.pushLanes(bundle.map(({ operands }) => operands[side])));
    if (first.kind === 'compute') code.op(`f32x4.${first.operator.slice(1)}`);
    code.set(this.localOf(this.lanes.packHolding(first.result!)!));
  }

  private pushLanes(operands: readonly Operand[]): void {
    const pack = this.lanes.packOf(operands);
    if (pack) return void this.code.get(this.localOf(pack));
    this.push(operands[0]).op('f32x4.splat');
    operands.forEach((operand, lane) => operand !== operands[0] && this.push(operand).op('f32x4.replace_lane', lane));
  }

  private write(operation: Operation): void {
    const { code, push, pushWord } = this;
    const { operands, result } = operation;
    const [a, b, c] = operands;
    switch (operation.kind) {
      case 'compute':
        if (isMathFunction(operation.operator)) {
          operands.forEach(push);
          const signature = { parameters: operands.map(({ type }) => wasmType(type)), result: wasmType(result!.type) };
          code.op('call', this.importOf(mathSymbol(operation.operator, a.type), signature));
        } else emitOperator(code, operation.operator, operands, result!.type, push);
        break;
      case 'move':
        push(a);
        break;
      case 'select':
        [b, c, a].forEach(push);
        code.op('select');
        break;
      case 'load':
        pushWord(a).load(result!.type, operation.offset);
        break;
      case 'store':
        pushWord(a);
        push(b).store(b.type, operation.offset);
        break;
      case 'copy':
        operands.forEach(pushWord);
        code.op('memory.copy', 0, 0);
        break;
      case 'fill':
        operands.forEach(pushWord);
        code.op('memory.fill', 0);
        break;
      case 'guard':
        return this.guard(operation);
      case 'publish':
        return this.publish(operation.site, a);
      case 'load-shadow':
        this.loadShadow(operation);
        break;
      case 'store-shadow':
        return this.storeShadow(operands);
      case 'copy-shadow':
        return this.copyShadow(operands);
      case 'callout':
        if (this.omissions.callouts.has(operation.callout)) return;
        push(a);
        if (a.type === 'i64') code.op('i64.eqz').op('i32.eqz');
        code.rarely();
        if (operation.tally) code.i32(0).load('i64', operation.tally).op('i64.eqz').open('if');
        this.callout(operation.callout, operands.slice(1));
        if (operation.tally) {
          code.op('else').i32(0).i32(0).load('i64', operation.tally).constant('i64', 1).op('i64.add');
          code.store('i64', operation.tally).op('end');
        }
        code.op('end');
        if (result) code.i32(0).load('i32', this.control.operands);
        break;
      case 'accessed':
      case 'statement':
        return;
    }
    if (result) this.assign(result);
  }

  private localOf(holder: Register | Pack): number {
    if (!this.locals.has(holder))
      this.locals.set(holder, this.code.local('type' in holder ? wasmType(holder.type) : 'v128'));
    return this.locals.get(holder)!;
  }

  private loadCursor(): void {
    this.code.i32(0).load('i32', this.control.cursor).set(this.cursor);
  }

  private callout(index: number, operands: readonly Operand[]): void {
    operands.forEach((operand, at) => {
      this.code.i32(0);
      this.push(operand).store(wasmType(operand.type), this.control.operands + 8 * at);
    });
    this.callDevice('callout', index);
  }

  private field(region: Operand, offset: number): WasmFunction {
    return pushField(this.code, this.push, region, offset);
  }

  private guard(guard: Guard): void {
    const { code } = this;
    const { operands, callout } = guard;
    const site = this.siteOf(guard);
    const [address, size, region, detail, given] = operands;
    this.bounds.test(guard);
    code.rarely();
    this.callout(callout, [address, size, region, given]);
    if (site !== undefined) {
      code.op('else');
      this.field(region, REGION.trace).i32(UNTRACED).op('i32.ne').open('if');
      this.publish(site, detail, address, region);
      code.op('end');
    }
    code.op('end');
  }

  private publish(site: number, detail: Operand, address?: Operand, region?: Operand): void {
    const { code, push, cursor } = this;
    code.get(cursor).i32(site).store('i32').get(cursor).get(ITEM);
    if (region) this.field(region, REGION.trace).op('i32.or');
    code.store('i32', 4).get(cursor);
    (address ? this.pushWord(address) : code.i32(0)).store('i32', 8).get(cursor);
    push(detail).store('i32', 12).get(cursor).i32(EVENT_BYTES).op('i32.add').set(cursor);
  }

  private shadowAddress(address: Operand, region: Operand): WasmFunction {
    this.pushWord(address);
    return this.field(region, REGION.shadowDelta).op('i32.add');
  }

  /** Without a shadow this reads the data itself, which the mask then clears: that costs less than a branch. */
  private loadShadow({ operands: [address, region], size, origin }: Operation & { kind: 'load-shadow' }): void {
    const { code } = this;
    if (this.omissions.shadows.has(recordOf(region))) return void code.constant('i64', 0);
    this.shadowAddress(address, region).load(SIZED_TYPES[size]);
    if (size === 8) code.op('i64.eqz').op('i32.eqz');
    this.field(region, REGION.shadowMask).op('i32.and').rarely('i64');
    this.pushWord(address)
      .op('i64.extend_i32_u')
      .constant('i64', BigInt(origin) << 32n)
      .op('i64.or');
    this.shadowAddress(address, region)
      .load('i8')
      .op('i64.extend_i32_u')
      .constant('i64', 56)
      .op('i64.shl')
      .op('i64.or');
    code.op('else').constant('i64', 0).op('end');
  }

  private storeShadow([address, size, region, shadow]: readonly Operand[]): void {
    if (this.omissions.shadows.has(recordOf(region))) return;
    const { code, push } = this;
    const type: ValueType | undefined = size.kind === 'constant' ? SIZED_TYPES[Number(size.value)] : undefined;
    const bits = type === 'i64' ? type : 'i32';
    this.field(region, REGION.shadowMask).open('if');
    this.shadowAddress(address, region).constant(bits, 0).constant(bits, -1);
    push(shadow).op('i64.eqz').op('select');
    if (type) code.store(type);
    else push(size).op('memory.fill', 0);
    code.op('end');
  }

  private copyShadow([target, source, size, to, from]: readonly Operand[]): void {
    this.field(to, REGION.shadowMask).open('if');
    this.field(from, REGION.shadowMask).open('if');
    this.shadowAddress(target, to);
    this.shadowAddress(source, from);
    this.push(size).op('memory.copy', 0, 0).op('else');
    this.shadowAddress(target, to).i32(0);
    this.push(size).op('memory.fill', 0).op('end').op('end');
  }
}
