import type { SourceType } from '../../../compiler/llvm/source-type';
import type { Numeric } from '../../values/value';

/** A type as an expression spells it. A name that is not built in is looked up when the expression runs. */
export interface TypeName {
  readonly base: SourceType | string;
  readonly pointers: number;
}

export type UnaryOperator = '+' | '-' | '!' | '~' | '*' | '&';

/** From the loosest to the tightest. */
export const BINARY_LEVELS = [
  ['||'],
  ['&&'],
  ['|'],
  ['^'],
  ['&'],
  ['==', '!='],
  ['<', '>', '<=', '>='],
  ['<<', '>>'],
  ['+', '-'],
  ['*', '/', '%'],
] as const;
export type BinaryOperator = (typeof BINARY_LEVELS)[number][number];
export type ArithmeticOperator = Exclude<BinaryOperator, '&&' | '||'>;

export type Syntax =
  | { readonly kind: 'literal'; readonly type: SourceType; readonly number: Numeric }
  | { readonly kind: 'string'; readonly characters: string }
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'list'; readonly elements: readonly Expression[] }
  | { readonly kind: 'unary'; readonly operator: UnaryOperator; readonly operand: Expression }
  | {
      readonly kind: 'binary';
      readonly operator: BinaryOperator;
      readonly left: Expression;
      readonly right: Expression;
    }
  | {
      readonly kind: 'conditional';
      readonly test: Expression;
      readonly then: Expression;
      readonly otherwise: Expression;
    }
  | { readonly kind: 'assignment'; readonly target: Expression; readonly source: Expression }
  | { readonly kind: 'cast'; readonly type: TypeName; readonly operand: Expression }
  | { readonly kind: 'size-of-type'; readonly type: TypeName }
  | { readonly kind: 'size-of'; readonly operand: Expression }
  | { readonly kind: 'index'; readonly object: Expression; readonly index: Expression }
  /** `*p@count` or `p,count`, as other debuggers have it: the array that starts there. */
  | { readonly kind: 'repeat'; readonly first: Expression; readonly count: Expression }
  | { readonly kind: 'member'; readonly object: Expression; readonly name: string }
  | {
      readonly kind: 'call';
      readonly object?: Expression;
      readonly name: string;
      readonly operands: readonly Expression[];
    };

/** `text` is the expression's own part of the source, for messages. */
export type Expression = Syntax & { readonly text: string };
