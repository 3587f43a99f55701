import type { DebugVariable } from '../llvm/debug-info';
import type { LlvmModule } from '../llvm/module';
import type { ScopedStatement } from '../llvm/statements';

export interface HostVariable {
  readonly variable: DebugVariable;
  /** It is `offset` bytes from the recorded address, or from the pointer there if `indirect`. */
  readonly indirect: boolean;
  readonly offset: number;
}

export interface HostFunction {
  readonly name: string;
  /** In the order of their slots in the shadow frame. */
  readonly variables: readonly HostVariable[];
}

/** A place that a shadow frame can stand at: a statement, or the entry of a function. */
export interface HostSite {
  readonly function: HostFunction;
  readonly statement: ScopedStatement;
  readonly entry: boolean;
  /** Set for a place that makes unwritten memory. No frame stands there, and it counts as an `entry`. */
  readonly unset?: { readonly kind: 'variable'; readonly name: string } | { readonly kind: 'heap' };
}

export interface StaticVariable {
  readonly variable: DebugVariable;
  /** Its name with its namespaces and classes. */
  readonly fullName: string;
  /** It is declared inside a function. */
  readonly local: boolean;
}

/** What the running program's numbers mean, for one translation unit. */
export interface UnitSites {
  readonly module: LlvmModule;
  readonly sites: readonly HostSite[];
  /** In the order of the unit's table of addresses. */
  readonly statics: readonly StaticVariable[];
}
