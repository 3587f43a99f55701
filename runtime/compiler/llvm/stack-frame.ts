import type { LlvmModule } from './module';
import type { SourceType } from './source-type';
import type { SourceLocation } from '../../base/source-location';

export interface SourceVariable {
  readonly name: string;
  readonly type: SourceType;
  /** Where it lives in linear memory. For a reference, that is where the pointer lives. */
  readonly address: number;
  readonly parameter: boolean;
  /** For a variable of the host's: the line that declares it. */
  readonly line?: number;
  /** It stands for the work-item's own ids, and its memory holds nothing. */
  readonly hasOwnIds?: boolean;
}

/** A call of one of the user's functions, on the host or in a work-item. Library calls have no frame. */
export interface StackFrame {
  readonly name: string;
  readonly location: SourceLocation;
  /** The innermost lexical scope, from which types, template arguments and macros are found. */
  readonly scope?: { readonly module: LlvmModule; readonly id: number };
  /** The variables in scope, outermost first. In a lambda, `this` points to the closure, which holds the captures. */
  variables(): SourceVariable[];
}

/** A place where a debugger can stop: the start of a run of instructions from one line of the user's code. */
export interface Statement extends SourceLocation {
  /**
   * False where the line is only being continued, as in a loop's increment or a call that spans lines.
   * Breakpoints bind to first statements only.
   */
  readonly first: boolean;
  /** The function's name, on its first statement. */
  readonly entryOf?: string;
  /** On the test of a `for` loop: the variables that its line declares. */
  readonly counters?: readonly string[];
}
