import { cloneBlocks } from '../clone';
import { loopsOf, phisOf, reorder } from '../control-flow';
import { type Block, type Instruction, type Scalar, typeOf, type Value } from '../ir';
import type { LoweredKernel } from '../kernel';
import { variableOf } from '../leaves';
import { evaluatorOf, isMathFunction } from '../operators';

const MAX_ROUNDS = 16;
const MAX_UNROLLED_INSTRUCTIONS = 1200;

/** Unrolls the loops that index a private array, such as one over a pixel's channels, so that it can leave memory. */
export function unrollOverPrivateArrays(kernel: LoweredKernel): boolean {
  return unrollLoops(kernel, (instructions) =>
    instructions.some(
      (each) => each.kind === 'offset' && each.operands[1].kind !== 'constant' && variableOf(each)?.space === 'private',
    ),
  );
}

/**
 * Unrolls the short innermost loops whose instructions `wanted` accepts. The caller simplifies, which removes the
 * spent loop. Returns whether it found any.
 */
export function unrollLoops(kernel: LoweredKernel, wanted: (instructions: Instruction[]) => boolean): boolean {
  const loops = loopsOf(kernel);
  let found = false;
  for (const [header, body] of loops) {
    const blocks = [...body];
    // Only the header may leave the loop, so that no copy's value is needed after it.
    const simple = blocks.every(
      (block) => block === header || (!loops.has(block) && block.successors.every((to) => body.has(to))),
    );
    if (!simple || header.predecessors.length !== 2) continue;
    const instructions = blocks.flatMap((block) => block.instructions).filter(({ kind }) => kind !== 'check');
    const isCandidate = wanted(instructions) && !instructions.some(({ kind }) => kind === 'barrier');
    const rounds = isCandidate ? countRounds(header, body) : undefined;
    if (!rounds || rounds * instructions.length > MAX_UNROLLED_INSTRUCTIONS) continue;
    for (let round = 0; round < rounds; round++) peel(header, body);
    // The test that remains is known to leave the loop.
    header.terminator.operands = [kernel.leaves.constant('i1', body.has(header.successors[0]) ? 0 : 1)];
    found = true;
  }
  reorder(kernel);
  return found;
}

function countRounds(header: Block, body: ReadonlySet<Block>): number | undefined {
  if (header.terminator.kind !== 'branch') return undefined;
  const back = header.predecessors.findIndex((from) => body.has(from));
  const phis = phisOf(header);
  let known = new Map<Value, Scalar | undefined>();
  const evaluate = (value: Value): Scalar | undefined => {
    if (value.kind === 'constant') return value.value;
    if (known.has(value) || value.kind !== 'compute' || isMathFunction(value.operator)) return known.get(value);
    const [left, right] = [value.operands[0], value.operands.at(-1)!].map(evaluate);
    const operation = evaluatorOf(value.operator, typeOf(value.operands[0]), typeOf(value));
    known.set(value, left === undefined || right === undefined ? undefined : operation(left, right));
    return known.get(value);
  };
  for (let round = 0; round <= MAX_ROUNDS; round++) {
    known = new Map(phis.map((phi) => [phi, evaluate(phi.operands[round === 0 ? 1 - back : back])]));
    const condition = evaluate(header.terminator.operands[0]);
    if (condition === undefined) return undefined;
    if (!body.has(header.successors[condition ? 0 : 1])) return round;
  }
  return undefined;
}

/** Puts a copy of one round before the loop, which is known to run it. */
function peel(header: Block, body: ReadonlySet<Block>): void {
  const back = header.predecessors.findIndex((from) => body.has(from));
  const [before, latch] = [header.predecessors[1 - back], header.predecessors[back]];
  const phis = phisOf(header);
  const values = new Map<Value, Value>(phis.map((phi) => [phi, phi.operands[1 - back]]));
  const copies = cloneBlocks(body, values);
  const [first, last] = [copies.get(header)!, copies.get(latch)!];

  first.terminator = { kind: 'jump', type: 'void', operands: [] };
  first.successors = first.successors.filter((_, index) => body.has(header.successors[index]));
  first.predecessors = [before];
  before.successors[before.successors.indexOf(header)] = first;
  last.successors[last.successors.indexOf(first)] = header;
  header.predecessors[1 - back] = last;
  for (const phi of phis) phi.operands[1 - back] = values.get(phi.operands[back]) ?? phi.operands[back];
}
