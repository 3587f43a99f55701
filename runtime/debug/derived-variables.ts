import type { DeclaredVariable, Position } from '../kernel/ir';
import type { Launch } from '../kernel/launch';
import { ID_QUERIES } from './expressions/id-queries';
import type { Value } from './values/value';
import type { WorkItemIds } from './work-item-ids';

export type Derivation = (ids: WorkItemIds) => Value;

export function derivationOf(launch: Launch, variable: DeclaredVariable, position: Position): Derivation | undefined {
  const type = variable.type.kind === 'pointer' && variable.type.reference ? variable.type.target : variable.type;
  if (launch && position && type.kind === 'record' && ID_QUERIES.has(type.template))
    return () => ({ kind: 'handle', type });
  return undefined;
}
