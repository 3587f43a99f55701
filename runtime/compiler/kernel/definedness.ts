import type { Value } from './ir';

/** The operands that an instruction only passes on. Copying an uninitialised value is no fault; using it is. */
export function copiedOperands(value: Value): Value[] {
  if (value.kind === 'phi') return value.operands;
  if (value.kind === 'select') return value.operands.slice(1);
  if (value.kind !== 'compute') return [];
  // A `bool` is widened to be stored, and narrowed when it is loaded.
  const isBoolean =
    (value.operator === 'zext' && value.type === 'i8') || (value.operator === 'trunc' && value.type === 'i1');
  return isBoolean || ['bitcast', 'ptrtoint', 'inttoptr'].includes(value.operator) ? value.operands : [];
}

/** A quick answer that errs towards yes. The checked forms keep every use of such a value, so that it is reported. */
export function mightBeUninitialized(value: Value): boolean {
  if (value.kind === 'compute') return copiedOperands(value).some(mightBeUninitialized);
  return value.kind === 'undefined' || value.kind === 'load' || value.kind === 'phi' || value.kind === 'select';
}
