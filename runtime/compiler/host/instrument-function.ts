import type { SourceLocation } from '../../base/source-location';
import type { LlvmInstruction } from '../llvm/instructions';
import type { LlvmFunction } from '../llvm/module';
import type { Operand } from '../llvm/operands';
import { statementsOf } from '../llvm/statements';
import { AccessChecks } from './access-checks';
import { FarPointers, withFarConstants } from './far-pointers';
import { FunctionText, typeText } from './function-text';
import { FRAME_HEADER_WORDS, UNWRITTEN_MARK } from '../abi/host-layout';
import { isAllocation } from './library-accesses';
import { constantSlots, type Inlining, isLibraryCode } from './library-code';
import type { PrivateObjects, Variant } from './private-objects';
import type { HostFunction, HostVariable, HostSite } from './sites';
import { StackSlots } from './stack-slots';
import type { Call, Unwinding } from './unwinding';
import { unsetSlots, unsetVariables } from './unset-variables';
import { ValueUses } from './used-values';

export interface UnitContext {
  readonly unwinding: Unwinding;
  readonly inlining: Inlining;
  readonly objects: PrivateObjects;
  /** Returns the site's id. */
  addSite(site: HostSite): number;
  /** The address of a site's word, as a constant. */
  wordOf(site: number): string;
  /** Returns the name of a constant array of these pointers. */
  addTable(pointers: readonly string[]): string;
  kernelId(entry: string): number;
}

const FRAME = '%scope.frame';
const GUARDED_CALL = '%scope.try';
const LINKAGE = /^define ((linkonce_odr|weak_odr|available_externally|internal|private|dso_local|hidden|protected) )*/;
const TOO_LARGE_FOR_STACK = 2 ** 30;
/** Where a call's result is put to be checked. */
const RESULT = '%scope.result';

export function withoutMetadata(line: string): string {
  const start = line.indexOf(', !');
  return start < 0 ? line : line.replace(/(, ![\w.]+ !\d+)+$/, '');
}

/** Writes one function again, without debug info and with calls into the support library. */
export class FunctionInstrumenter {
  private readonly text = new FunctionText();
  private readonly definition: LlvmFunction;
  private readonly lines: readonly string[];
  private readonly slots: StackSlots;
  private readonly farPointers: FarPointers;
  /** The types that each landing pad catches, by its block. */
  private readonly catches = new Map<string, string[]>();
  /** The blocks that a guarded call returns or unwinds to. */
  private readonly afterGuardedCall = new Set<string>();
  private readonly begunBlocks = new Set<string>();
  private readonly variables: HostVariable[] = [];
  /** The sizes of the slots that hold variables, by name. */
  private readonly variableSlots = new Map<string, number>();
  private readonly constants: ReadonlyMap<string, Operand>;
  private readonly uses: ValueUses;
  private readonly checks: AccessChecks;
  /** The calls whose results are checked at the start of the blocks that they return to. */
  private readonly returning = new Map<string, Call>();
  /** Absent for library code. */
  private user?: HostFunction;

  constructor(
    private readonly variant: Variant,
    private readonly unit: UnitContext,
  ) {
    const definition = (this.definition = variant.definition);
    this.lines = definition.module.lines;
    this.slots = new StackSlots(definition, unsetSlots(definition));
    this.farPointers = new FarPointers(definition, this.slots, this.text.compute);
    this.uses = new ValueUses(definition, this.slots);
    this.checks = new AccessChecks(this.text, variant, unit.objects, this.slots, this.uses);
    this.constants = isLibraryCode(definition) ? constantSlots(definition, this.slots) : new Map();
  }

  /** `name` is that of the function or of its variant. */
  instrument(name: string): readonly string[] {
    const { definition, text } = this;
    this.findHandlers();
    let heading = this.lines[definition.line].replace(/ ![\w.]+ !\d+/g, '');
    if (name !== definition.name)
      heading = heading.replace(LINKAGE, 'define internal ').replace(`${definition.name}(`, () => `${name}(`);
    text.add(this.unit.inlining.wants(definition.name) ? heading.replace(/ #\d+ /, '$&alwaysinline ') : heading);
    const statements = statementsOf(definition);
    const { narrowCopies } = unsetVariables(definition);
    for (const { label, instructions } of definition.blocks) {
      text.add(`${label.slice(1)}:`);
      this.begunBlocks.add(label);
      const start = instructions.findIndex((instruction) => !mustComeFirst(instruction));
      instructions.forEach((instruction, index) => {
        if (index === start && label === definition.blocks[0].label) this.enter();
        if (index === start && this.afterGuardedCall.has(label)) this.text.call('leave_try', `ptr ${GUARDED_CALL}`);
        if (index === start && this.returning.has(label)) this.checkResult(this.returning.get(label)!);
        const statement = statements.get(instruction);
        if (statement && this.user) {
          const site = this.unit.addSite({ function: this.user, statement, entry: false });
          this.text.call('statement', `ptr ${FRAME}, i32 ${site}, ptr ${this.unit.wordOf(site)}`);
        }
        this.rewrite(instruction);
        const copy = narrowCopies.get(instruction);
        if (copy && !this.slots.isPrivate(copy.source))
          text.call('carry', `ptr ${copy.target}, ptr ${copy.source}, i32 ${copy.size}`);
      });
    }
    text.add('}');
    // The heading and the first label come before.
    return withFarConstants(text.lines, 2);
  }

  private findHandlers(): void {
    for (const { label, instructions } of this.definition.blocks) {
      const pad = instructions.find(
        (instruction) => instruction.kind === 'other' && instruction.opcode === 'landingpad',
      );
      const clauses = pad ? this.lines.slice(pad.line + 1, pad.endLine) : [];
      const types = clauses.flatMap((clause) => /^\s+catch (.*)/.exec(withoutMetadata(clause))?.[1] ?? []);
      if (types.length > 0) this.catches.set(label, types);
    }
    for (const { instructions } of this.definition.blocks) {
      const last = instructions[instructions.length - 1];
      if (last.kind !== 'call' || !last.targets || !this.guardedTypes(last)) continue;
      for (const target of last.targets) this.afterGuardedCall.add(target);
    }
  }

  /** What the landing pad of this call catches, if the call can get there. */
  private guardedTypes(call: Call): string[] | undefined {
    return call.targets && this.unit.unwinding.canThrow(call) ? this.catches.get(call.targets[1]) : undefined;
  }

  private enter(): void {
    const { module, subprogram, blocks } = this.definition;
    if (this.afterGuardedCall.size > 0) this.text.add(`${GUARDED_CALL} = alloca [3 x ptr]`);
    const instructions = blocks.flatMap((block) => block.instructions);
    if (instructions.some((each) => each.kind === 'call' && this.uses.usesResultOf(each)))
      this.text.add(`${RESULT} = alloca i64`);
    const described = module.debugInfo.function(subprogram);
    if (!described?.location) return;
    const declared = instructions.flatMap((each) => (each.kind === 'declare' ? [each.address.text] : []));
    for (const slot of blocks[0].instructions) {
      if (slot.kind !== 'alloca' || slot.count || !declared.includes(slot.result!)) continue;
      if (!this.slots.isPrivate(slot.result!)) this.variableSlots.set(slot.result!, slot.type.size);
    }
    this.user = { name: described.name, variables: this.variables };
    const statement = { ...described.location, first: false, scopes: [subprogram!] };
    const site = this.unit.addSite({ function: this.user, statement, entry: true });
    this.text.add(`${FRAME} = alloca [${FRAME_HEADER_WORDS + declared.length} x ptr]`);
    this.text.call('enter', `ptr ${FRAME}, i32 ${site}, i32 ${declared.length}`);
  }

  private rewrite(instruction: LlvmInstruction): void {
    switch (instruction.kind) {
      case 'declare':
        this.recordVariable(instruction);
        return this.beginVariable(instruction);
      case 'alloca':
        if (this.constants.has(instruction.result!)) return;
        if (instruction.count?.type.size === 8) return this.allocateArray(instruction, instruction.count);
        break;
      case 'load': {
        const value = this.constants.get(instruction.pointer.text);
        if (value) return this.text.copy(instruction.result!, value);
        this.checks.before(instruction);
        break;
      }
      case 'cast': {
        const byte = this.uses.byteCopiedBy(instruction);
        if (byte) return this.text.copy(instruction.result!, byte);
        break;
      }
      case 'store':
      case 'atomicrmw':
      case 'cmpxchg':
        if (this.constants.has(instruction.pointer.text)) return;
        this.checks.before(instruction);
        break;
      case 'call':
        if (instruction.callee.text === '@__scope_kernel_id') {
          this.text.add(`${instruction.result} = add i32 0, ${this.unit.kernelId(instruction.arguments[0].text)}`);
          return;
        }
        this.beforeCall(instruction);
        return this.rewriteCall(instruction);
      case 'br':
        // A loop that has no statement of the user's must still let the worker hear a pause.
        if (instruction.targets.some((target) => this.begunBlocks.has(target))) this.text.call('loop', '');
        break;
      case 'ret':
        this.leave();
        break;
      case 'other':
        if (instruction.opcode.startsWith('#dbg_')) return;
        if (instruction.opcode === 'resume') this.leave();
        break;
    }
    const far = this.farPointers.rewrite(instruction);
    if (far) return this.text.add(instruction.result ? `${instruction.result} = ${far}` : far);
    for (let line = instruction.line; line < instruction.endLine; line++) {
      this.text.add(withoutMetadata(this.lines[line]));
    }
  }

  private rewriteCall(call: Call): void {
    const { callee, targets, line, endLine } = call;
    const [first, ...rest] = this.lines.slice(line, endLine).map(withoutMetadata);
    let head = first.replace(`${callee.text}(`, () => `${this.unit.objects.calleeOf(this.variant, call)}(`);
    const checksResult = this.uses.usesResultOf(call);
    if (checksResult) head = head.replace(call.result!, `%scope.returned.${line}`);
    if (!targets || this.unit.unwinding.canThrow(call)) this.text.add(head, ...rest);
    else this.text.add(head.replace(/(?<=^ +|= )invoke /, 'call '), `br label ${targets[0]}`);
    if (checksResult && targets) this.returning.set(targets[0], call);
    else if (checksResult) this.checkResult(call);
  }

  private checkResult({ result, type, line }: Call): void {
    this.text.add(`store ${typeText(type)} %scope.returned.${line}, ptr ${RESULT}`);
    this.text.call('use_copy', `ptr ${RESULT}, i32 ${type.size}`);
    this.text.add(`${result} = load ${typeText(type)}, ptr ${RESULT}`);
  }

  private beginVariable(declare: LlvmInstruction & { kind: 'declare' }): void {
    const { followed, setLater } = unsetVariables(this.definition);
    if (!followed.has(declare) && !setLater.has(declare)) return;
    const { name, type, declaredAt } = this.definition.module.debugInfo.variable(declare.variable)!;
    const slot = declare.address.text;
    // Only the debugger can see this mark, which has no origin.
    if (setLater.has(declare)) return this.text.add(`store i32 ${UNWRITTEN_MARK | 0}, ptr ${slot}`);
    const size = this.checks.sizeOfSlot(slot, type.size);
    this.text.call('unset', `ptr ${slot}, i64 ${size}, ${this.unsetSite(declaredAt!, { kind: 'variable', name })}`);
  }

  /** The operands that name a place which makes unwritten memory. */
  private unsetSite(at: SourceLocation, unset: HostSite['unset']): string {
    const statement = { ...at, first: false, scopes: [] };
    const site = this.unit.addSite({ function: this.user!, statement, entry: true, unset });
    return `i32 ${site}, ptr ${this.unit.wordOf(site)}`;
  }

  /** A size beyond 32 bits would wrap around to one that fits on the stack. */
  private allocateArray({ result, type, alignment }: LlvmInstruction & { kind: 'alloca' }, count: Operand): void {
    const most = Math.ceil(TOO_LARGE_FOR_STACK / Math.max(1, type.size));
    const bounded = this.text.compute(`call i64 @llvm.umin.i64(i64 ${count.text}, i64 ${most})`);
    this.text.add(`${result} = alloca [${type.size} x i8], i64 ${bounded}, align ${alignment}`);
  }

  private leave(): void {
    if (!this.user) return;
    for (const [slot, size] of this.variableSlots) this.text.call('release', `ptr ${slot}, i32 ${size}`);
    this.text.call('leave', `ptr ${FRAME}`);
  }

  private recordVariable({ address, variable: id, indirect, offset }: LlvmInstruction & { kind: 'declare' }): void {
    const variable = this.user && this.definition.module.debugInfo.variable(id);
    if (!variable) return;
    const slot = this.text.compute(
      `getelementptr inbounds ptr, ptr ${FRAME}, i32 ${FRAME_HEADER_WORDS + this.variables.length}`,
    );
    this.text.add(`store ptr ${address.text}, ptr ${slot}`);
    this.variables.push({ variable, indirect, offset });
  }

  private beforeCall(call: Call): void {
    const { callee } = call;
    const { module } = this.definition;
    if (module.declarations.has(callee.text)) this.checks.beforeLibraryCall(call);
    const at = this.user && isAllocation(callee.text) ? module.debugInfo.userLocation(call.location) : undefined;
    if (at) this.text.call('unset_block', this.unsetSite(at, { kind: 'heap' }));
    const types = this.guardedTypes(call);
    if (types)
      this.text.call('enter_try', `ptr ${GUARDED_CALL}, ptr ${this.unit.addTable(types)}, i32 ${types.length}`);
  }
}

function mustComeFirst(instruction: LlvmInstruction): boolean {
  if (instruction.kind === 'alloca') return !instruction.count;
  return instruction.kind === 'phi' || (instruction.kind === 'other' && instruction.opcode === 'landingpad');
}
