// Writes structured statements, and the expressions in them, as lines of WGSL.
import { type Instruction, type Leaf, typeOf, type Value } from '../../kernel/ir';
import { isLeaf } from '../../kernel/leaves';
import { AccessWriter } from './accesses';
import {
  assignment,
  binary,
  call,
  convert,
  type Expression,
  float,
  integer,
  named,
  not,
  type WgslType,
} from '../syntax/expression';
import type { Access } from '../passes/indexing';
import { heldAs, type Inputs } from '../resources/inputs';
import type { Names } from '../syntax/names';
import { invitesRearranging } from './rearrangement';
import type { ShaderArray, ShaderArrays } from '../resources/arrays';
import type { Resumable } from '../passes/resumable';
import { findScopes, type Scope } from './scopes';
import { type FloatRules, spell } from './spellings';
import { type If, mentions, resultOf, type Statement } from '../syntax/statement';
import { Words } from './words';

export interface BodyContext {
  readonly names: Names;
  readonly inputs: Inputs;
  readonly arrays: ShaderArrays;
  readonly accesses: ReadonlyMap<Value, Access>;
  readonly inlined: ReadonlySet<Value>;
  readonly signed: ReadonlySet<Value>;
  readonly used: { has(value: Value): boolean };
  readonly rules: FloatRules;
  /** The calls that make up each barrier. */
  barrier(instruction: Instruction): string[];
  readonly resumable?: Resumable;
}

const indent = (lines: string[]): string[] => lines.map((line) => `  ${line}`);

export class BodyWriter {
  readonly words: Words;
  /** The members of `item`, by name. */
  readonly members = new Map<string, string>();
  private readonly memory: AccessWriter;
  private readonly scopes: Map<Value, Scope>;
  private readonly declaredBy = new Map<Statement, Value[]>();
  /** The arguments that loops use, which are read once at the start, and their names. */
  private readonly hoisted = new Map<string, string>();
  private loopDepth = 0;
  private readonly identifiers = new Map<Value, string>();

  constructor(
    private readonly body: Statement[],
    private readonly context: BodyContext,
  ) {
    const arrayOf = ({ name, space }: ShaderArray): string =>
      space === 'private' && context.resumable ? `item.${name}` : name;
    this.words = new Words({
      ...context,
      arrayOf,
      spell: (leaf) => (leaf.kind === 'argument' ? context.inputs.spell(leaf) : this.expression(leaf)),
    });
    this.memory = new AccessWriter(this.words);
    this.scopes = findScopes(body, context.inlined);
    for (const [value, { list, first }] of this.scopes) {
      if (!context.resumable?.interrupted.has(list))
        this.declaredBy.set(first, [...(this.declaredBy.get(first) ?? []), value]);
    }
  }

  write(): string[] {
    const lines = this.list(this.body);
    return indent([...[...this.hoisted].map(([field, name]) => `let ${name} = ${field};`), ...lines]);
  }

  private identifier(value: Value): string {
    if (!this.identifiers.has(value)) {
      const { names, resumable } = this.context;
      const name = value === resumable?.resume ? 'resume' : value.name ? names.fresh(value.name) : names.temporary();
      const isMember = resumable?.interrupted.has(this.scopes.get(value)!.list);
      if (isMember) this.members.set(name, this.held(value));
      this.identifiers.set(value, isMember ? `item.${name}` : name);
    }
    return this.identifiers.get(value)!;
  }

  private held(value: Value): WgslType {
    return heldAs(value.type, this.context.signed.has(value));
  }

  private list(list: Statement[]): string[] {
    return list.flatMap((statement, index) => {
      if (this.counterOf(list[index + 1], statement)) return [];
      const hoisted = (this.declaredBy.get(statement) ?? []).filter((value) => value !== resultOf(statement));
      const declarations = hoisted.map((value) => `var ${this.identifier(value)}: ${this.held(value)};`);
      return [...declarations, ...this.statement(statement, list[index - 1])];
    });
  }

  private statement(statement: Statement, previous?: Statement): string[] {
    switch (statement.kind) {
      case 'instruction':
        return this.instruction(statement, statement.instruction);
      case 'assign':
        return [`${this.assignment(statement)};`];
      case 'if':
        return this.branch(statement);
      case 'loop': {
        this.loopDepth++;
        const lines = this.loop(statement, previous);
        this.loopDepth--;
        return lines;
      }
      case 'break':
      case 'return':
        return [`${statement.kind};`];
    }
  }

  private instruction(statement: Statement, instruction: Instruction): string[] {
    if (instruction.kind === 'barrier') return this.context.barrier(instruction);
    if (instruction.kind === 'fence') return [];
    const written = this.evaluate(instruction);
    if (typeof written === 'string') return [written];
    if (instruction.kind === 'atomic' && !this.context.used.has(instruction))
      return [`${written.text.endsWith(')') ? '' : '_ = '}${written.text};`];
    const keyword = this.declaredBy.get(statement)?.includes(instruction) ? 'let ' : '';
    return [`${keyword}${this.identifier(instruction)} = ${convert(written, this.held(instruction)).text};`];
  }

  private assignment(statement: Statement & { kind: 'assign' }): string {
    const { target } = statement;
    const name = this.identifier(target);
    const value = convert(this.expression(statement.value), this.held(target));
    return this.declaredBy.get(statement)?.includes(target) ? `var ${name} = ${value.text}` : assignment(name, value);
  }

  private condition({ condition, negated }: If, opposite = false): string {
    const expression = this.expression(condition);
    return (negated === opposite ? expression : not(expression)).text;
  }

  private branch(branch: If): string[] {
    const lines = [`if ${this.condition(branch)} {`, ...indent(this.list(branch.then))];
    const otherwise = this.list(branch.else);
    if (otherwise.length === 0) return [...lines, '}'];
    const chains = branch.else.length === 1 && otherwise[0].startsWith('if ');
    if (chains) return [...lines, `} else ${otherwise[0]}`, ...otherwise.slice(1)];
    return [...lines, '} else {', ...indent(otherwise), '}'];
  }

  /** The test with which a loop starts, if it does. */
  private testOf([first]: Statement[]): If | undefined {
    return first?.kind === 'if' && first.then[0].kind === 'break' && first.else.length === 0 ? first : undefined;
  }

  /** The assignment that ends the loop, where it and `previous` can go into the head of a `for`. */
  private counterOf(loop: Statement | undefined, previous?: Statement): (Statement & { kind: 'assign' }) | undefined {
    if (loop?.kind !== 'loop' || previous?.kind !== 'assign' || !this.testOf(loop.body)) return undefined;
    const step = loop.body.at(-1)!;
    if (step.kind !== 'assign' || step.target !== previous.target) return undefined;
    const isInside = (value: Value): boolean => this.scopes.get(value)?.list === loop.body;
    const { first, last } = this.scopes.get(step.target)!;
    const fits = first === previous && last === loop && !mentions(step.value, this.context.inlined).some(isInside);
    return fits ? step : undefined;
  }

  private loop(loop: Statement & { kind: 'loop' }, previous?: Statement): string[] {
    const test = this.testOf(loop.body);
    if (!test) return ['loop {', ...indent(this.list(loop.body)), '}'];
    const step = this.counterOf(loop, previous);
    const head =
      step && previous?.kind === 'assign'
        ? `for (${this.assignment(previous)}; ${this.condition(test, true)}; ${this.assignment(step)})`
        : `while ${this.condition(test, true)}`;
    return [`${head} {`, ...indent(this.list(loop.body.slice(1, step ? -1 : undefined))), '}'];
  }

  private expression(value: Value): Expression {
    if (isLeaf(value)) return this.leaf(value);
    if (!this.context.inlined.has(value)) return named(this.identifier(value), this.held(value));
    return convert(this.evaluate(value) as Expression, this.held(value));
  }

  private leaf(leaf: Leaf): Expression {
    if (leaf.kind === 'argument' || leaf.kind === 'query') return this.input(this.context.inputs.spell(leaf));
    if (leaf.kind === 'closure') return integer(this.context.arrays.addressOf('closure'));
    if (leaf.kind === 'address') return integer(this.context.arrays.addressOf(leaf.variable));
    const value = leaf.kind === 'constant' ? leaf.value : 0;
    if (leaf.type === 'f32') return float(Number(value));
    if (leaf.type === 'i1') return { ...named(value ? 'true' : 'false', 'bool'), constant: true };
    if (leaf.type !== 'i64' && leaf.type !== 'f64') return integer(Number(value));
    const wide = leaf.type === 'i64' ? new BigInt64Array([BigInt(value)]) : new Float64Array([Number(value)]);
    return call('vec2u', 'vec2u', ...[...new Int32Array(wide.buffer)].map((word) => integer(word)));
  }

  private input(input: Expression): Expression {
    const [, field] = /^args\.(\w+)$/.exec(input.text) ?? [];
    if (field && this.loopDepth > 0 && !this.hoisted.has(input.text)) {
      this.hoisted.set(input.text, this.context.names.fresh(field));
    }
    return { ...input, text: this.hoisted.get(input.text) ?? input.text };
  }

  private evaluate(instruction: Instruction): Expression | string {
    const access = this.context.accesses.get(instruction);
    // An atomic's order and scope mean nothing to WGSL.
    const operands = instruction.operands.slice(0, 3).map((operand, index) => {
      const expression = this.expression(operand);
      const isHidden = !this.context.rules.listing && invitesRearranging(instruction, index);
      return isHidden ? named(`as_rounded(${expression.text})`, 'f32') : expression;
    });
    const [first, second, third] = operands;
    const held = this.held(instruction);
    if (access) return this.memory.write(instruction, access, operands);
    if (instruction.kind === 'offset') return binary(first, '+', convert(second, 'u32'));
    if (instruction.kind === 'select') return call('select', held, convert(third, held), convert(second, held), first);
    if (instruction.kind !== 'compute') throw new Error(`A ${instruction.kind} instruction reached the WGSL writer.`);
    const [from, to] = [typeOf(instruction.operands[0]), typeOf(instruction)];
    return spell({ operator: instruction.operator, operands, from, to, held }, this.context.rules);
  }
}
