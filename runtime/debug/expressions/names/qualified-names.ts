import { Refusal } from '../../refusal';

/**
 * The candidate that `name` stands for, in code inside the namespaces and classes of `enclosing`, innermost first.
 * One from elsewhere serves too if it is the only one, since a using-directive leaves no trace.
 */
export function pickByName<Candidate extends { readonly name: string }>(
  candidates: readonly Candidate[],
  name: string,
  enclosing: readonly string[] = [],
): Candidate | undefined {
  if (name.startsWith('::')) return candidates.find((each) => each.name === name.slice(2));
  const suffix = `::${name}`;
  const matches = candidates.filter((each) => each.name === name || each.name.endsWith(suffix));
  if (matches.length < 2) return matches[0];
  for (const full of [...enclosing.map((outer) => outer + suffix), name]) {
    const found = matches.find((each) => each.name === full);
    if (found) return found;
  }
  const names = [...new Set(matches.map((each) => each.name))];
  if (names.length > 1) throw new Refusal(`${name} is ambiguous. Write ${names.slice(0, 4).join(' or ')}.`);
  return matches[0];
}
