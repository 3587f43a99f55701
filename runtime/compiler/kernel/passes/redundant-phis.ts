import { applyReplacements, phisOf } from '../control-flow';
import type { KernelFunction, Value } from '../ir';

/**
 * Removes the phis through which only one value ever flows, also where they pass it round among themselves, as nested
 * loops do with a variable that they never change. Each phi is assumed to be such until its operands show otherwise.
 * Returns whether it found any.
 */
export function removeRedundantPhis(kernel: KernelFunction): boolean {
  const phis = kernel.blocks.flatMap(phisOf);
  const standsFor = new Map<Value, Value | undefined>(phis.map((phi) => [phi, undefined]));
  for (let changed = true; changed;) {
    changed = false;
    for (const phi of phis) {
      if (standsFor.get(phi) === phi) continue;
      let only: Value | undefined;
      for (const operand of phi.operands) {
        const value = standsFor.has(operand) ? standsFor.get(operand) : operand;
        if (value && value !== phi) only = only && only !== value ? phi : value;
        if (only === phi) break;
      }
      changed ||= only !== standsFor.get(phi);
      standsFor.set(phi, only);
    }
  }
  const replacements = new Map<Value, Value>();
  for (const [phi, value] of standsFor) if (value && value !== phi) replacements.set(phi, value);
  applyReplacements(kernel, replacements);
  return replacements.size > 0;
}
