// Reads, writes and atomically changes one word of a place, directly where WGSL can and else through a function.
import type { AtomicOperation, Value } from '../../kernel/ir';
import {
  assignment,
  binary,
  call,
  convert,
  type Expression,
  integer,
  named,
  type WgslType,
} from '../syntax/expression';
import type { Inputs } from '../resources/inputs';
import type { Names } from '../syntax/names';
import { elementOf, isAtomic, type Place, type ShaderArray } from '../resources/arrays';

export type Update = Exclude<AtomicOperation, 'load' | 'store' | 'compare-exchange'>;

/** WGSL's function for each update, the type that it must work on if that matters, and what it computes. */
const UPDATES: Readonly<Record<Update, { builtIn: string; needs?: WgslType; integer: string; float?: string }>> = {
  exchange: { builtIn: 'atomicExchange', integer: 'value', float: 'value' },
  add: { builtIn: 'atomicAdd', integer: 'old + value', float: 'old + value' },
  sub: { builtIn: 'atomicSub', integer: 'old - value', float: 'old - value' },
  and: { builtIn: 'atomicAnd', integer: 'old & value' },
  or: { builtIn: 'atomicOr', integer: 'old | value' },
  xor: { builtIn: 'atomicXor', integer: 'old ^ value' },
  min: { builtIn: 'atomicMin', needs: 'i32', integer: 'min(old, value)', float: 'fminf(old, value)' },
  max: { builtIn: 'atomicMax', needs: 'i32', integer: 'max(old, value)', float: 'fmaxf(old, value)' },
  umin: { builtIn: 'atomicMin', needs: 'u32', integer: 'min(old, value)' },
  umax: { builtIn: 'atomicMax', needs: 'u32', integer: 'max(old, value)' },
};

export interface WordContext {
  readonly names: Names;
  readonly inputs: Inputs;
  spell(leaf: Value): Expression;
  /** What the shader calls an array. */
  arrayOf(array: ShaderArray): string;
}

/** Names within generated functions end in `_`, as no name from the source does, so that they hide no array. */
export const local = (name: string, type: WgslType = 'u32'): Expression => named(`${name}_`, type);
const [AT, VALUE, EXPECTED] = [local('at'), local('value'), local('expected')];

export class Words {
  private readonly functions = new Map<string, { name: string; text?: string }>();

  constructor(private readonly context: WordContext) {}

  definitions(): string[] {
    return [...this.functions.values()].map(({ text }) => text!);
  }

  /** Calls the function that does `job` for these places, and writes it first if this is its first call. */
  invoke(
    job: string,
    places: readonly Place[],
    operands: Readonly<Record<string, Expression>>,
    result: WgslType | undefined,
    body: () => string[],
  ): Expression {
    const key = `${job} ${places.map((place) => place.map(({ name }) => name).join()).join(' ')}`;
    let known = this.functions.get(key);
    if (!known) {
      const subject = places.map((place) => (place.length === 1 ? place[0].name : 'by_address')).join('_from_');
      this.functions.set(key, (known = { name: this.context.names.fresh(`${job}_${subject}`) }));
      const parameters = Object.entries(operands).map(([name, { type }]) => `${name}_: ${type}`);
      const head = `fn ${known.name}(${parameters.join(', ')})${result ? ` -> ${result}` : ''} {`;
      known.text = [head, ...body().map((line) => `  ${line}`), '}'].join('\n');
    }
    return { ...call(known.name, result ?? 'u32', ...Object.values(operands)), constant: false };
  }

  load(place: Place, index: Expression): Expression {
    const at = convert(index, 'u32');
    if (place.length !== 1) {
      const load = (array: ShaderArray, inside: Expression): Expression => convert(this.load([array], inside), 'u32');
      const body = (): string[] => this.dispatch(place, (...found) => `return ${load(...found).text};`, 'return 0u;');
      return this.invoke('load', [place], { at }, 'u32', body);
    }
    const [array] = place;
    if (array.space === 'closure') {
      return this.invoke('load', [place], { at }, 'u32', () => [
        `return ${this.context.inputs.closure()}[at_ >> 2u][at_ & 3u];`,
      ]);
    }
    const cell = this.cell(array, index);
    const constant = array.space === 'constant' && index.constant;
    return { ...named(isAtomic(array) ? `atomicLoad(&${cell})` : cell, elementOf(array)), constant };
  }

  store(place: Place, index: Expression, value: Expression): string {
    if (place.length !== 1) {
      const operands = { at: convert(index, 'u32'), value: convert(value, 'u32') };
      const body = (): string[] => this.dispatch(place, (array, inside) => this.store([array], inside, VALUE));
      return `${this.invoke('store', [place], operands, undefined, body).text};`;
    }
    const [array] = place;
    const [cell, stored] = [this.cell(array, index), convert(value, elementOf(array))];
    return isAtomic(array) ? `atomicStore(&${cell}, ${stored.text});` : `${assignment(cell, stored)};`;
  }

  /** Gives the old bits. Unlike WGSL's own, it never fails while the word has the expected ones. */
  compareExchange(place: Place, index: Expression, value: Expression, expected: Expression): Expression {
    const operands = { at: convert(index, 'u32'), value: convert(value, 'u32'), expected: convert(expected, 'u32') };
    return this.invoke('compare_exchange', [place], operands, 'u32', () => {
      if (place.length !== 1) {
        const attempt = (array: ShaderArray, at: Expression): Expression =>
          this.compareExchange([array], at, VALUE, EXPECTED);
        return this.dispatch(place, (...found) => `return ${attempt(...found).text};`, 'return expected_;');
      }
      const [array] = place;
      if (!isAtomic(array)) {
        const old = convert(this.load(place, AT), 'u32').text;
        return [
          `let old_ = ${old};`,
          'if old_ == expected_ {',
          `  ${this.store(place, AT, VALUE)}`,
          '}',
          'return old_;',
        ];
      }
      const [from, to] = [EXPECTED, VALUE].map((operand) => convert(operand, elementOf(array)).text);
      return [
        'loop {',
        `  let attempt_ = atomicCompareExchangeWeak(&${this.cell(array, AT)}, ${from}, ${to});`,
        `  if attempt_.exchanged || attempt_.old_value != ${from} {`,
        `    return ${convert(named('attempt_.old_value', elementOf(array)), 'u32').text};`,
        '  }',
        '}',
      ];
    });
  }

  /** Gives the old value. What WGSL has no function for, such as adding floats, retries a compare-and-swap. */
  update(place: Place, operation: Update, index: Expression, value: Expression): Expression {
    const { builtIn, needs, integer: onIntegers, float: onFloats } = UPDATES[operation];
    const [array] = place;
    const isFloat = value.type === 'f32' && operation !== 'exchange';
    if (place.length === 1 && isAtomic(array) && !isFloat && (needs ?? elementOf(array)) === elementOf(array)) {
      return named(
        `${builtIn}(&${this.cell(array, index)}, ${convert(value, elementOf(array)).text})`,
        elementOf(array),
      );
    }
    const type = isFloat ? 'f32' : (needs ?? 'u32');
    const formula = (isFloat ? onFloats! : onIntegers).replace(/old|value/g, '$&_');
    const operands = { at: convert(index, 'u32'), value: convert(value, type) };
    return this.invoke(`atomic_${operation}_${type}`, [place], operands, type, () => [
      `var bits_ = ${convert(this.load(place, AT), 'u32').text};`,
      'loop {',
      `  let old_ = ${convert(local('bits'), type).text};`,
      `  let seen_ = ${this.compareExchange(place, AT, named(formula, type), local('bits')).text};`,
      '  if seen_ == bits_ {',
      '    return old_;',
      '  }',
      '  bits_ = seen_;',
      '}',
    ]);
  }

  private cell(array: ShaderArray, index: Expression): string {
    // A constant index out of bounds does not compile, even in code that never runs.
    const last = array.size === undefined ? 2 ** 31 - 1 : Math.max(0, Math.ceil(array.size / 4) - 1);
    const safe = index.integer !== undefined && index.integer >>> 0 > last ? integer(last) : index;
    const plain = safe.original && safe.original.type !== 'f32' ? safe.original : safe;
    return `${this.context.arrayOf(array)}[${plain.text}]`;
  }

  /** Finds the array that holds the word whose address is four times `at_`. */
  private dispatch(
    place: Place,
    access: (array: ShaderArray, index: Expression) => string,
    otherwise?: string,
  ): string[] {
    const arms = place.flatMap((array, index) => {
      const offset = local(`offset${index}`);
      return [
        `let ${offset.text} = 4u * at_ - ${this.context.spell(array.base).text};`,
        `if ${offset.text} < ${this.context.spell(array.extent).text} {`,
        `  ${access(array, binary(offset, '>>', integer(2)))}`,
        '}',
      ];
    });
    return otherwise ? [...arms, otherwise] : arms;
  }
}
