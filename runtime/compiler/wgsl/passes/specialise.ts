// Folds what a launch's shape fixes into a copy of the kernel.
import { cloneKernel } from '../../kernel/clone';
import { applyReplacements } from '../../kernel/control-flow';
import type { Instruction, Leaf, Value } from '../../kernel/ir';
import { type LoweredKernel, runPass } from '../../kernel/kernel';
import { product } from '../../kernel/launch';
import { leavesOf, numberOf } from '../../kernel/leaves';
import type { Interval } from '../../kernel/passes/intervals';
import { narrow } from '../../kernel/passes/narrow';
import { applyRewrite, type Rewrite } from '../../kernel/passes/rewrite';
import { simplify } from '../../kernel/passes/simplify';
import { settleAddressSpaces } from './address-spaces';
import { narrowDoubles, roundBeforeChoosing } from './doubles';
import { flattenBranches } from './flatten';
import type { Inputs } from '../resources/inputs';
import { argumentKey, type LaunchShape } from '../shape';

function knownValue(leaf: Leaf, shape: LaunchShape): number | undefined {
  if (leaf.kind === 'undefined') return 0;
  if (leaf.kind === 'argument') return leaf.type === 'i64' ? shape.constants[leaf.offset] : undefined;
  if (leaf.kind !== 'query') return undefined;
  const { localRange, subGroupSize, hasOffset } = shape;
  const extent: number | undefined = localRange[leaf.dimension];
  switch (leaf.query) {
    case 'sub-group-size':
      return subGroupSize;
    case 'local-linear-id':
      return product(localRange) === 1 ? 0 : undefined;
    case 'local-range':
      return extent ?? 1;
    case 'local-id':
      return (extent ?? 1) === 1 ? 0 : undefined;
    case 'global-offset':
      return hasOffset && extent ? undefined : 0;
    case 'group-id':
      return extent ? undefined : 0;
    case 'group-range':
    case 'global-range':
      return extent ? undefined : 1;
  }
}

function boundOfLeaf(leaf: Leaf, { bounds, idBounds, localRange }: LaunchShape, inputs: Inputs): Interval | undefined {
  const globalId = inputs.dimensionOf(leaf);
  if (globalId >= 0) return idBounds[globalId];
  if (leaf.kind !== 'query') return leaf.kind === 'argument' ? bounds[argumentKey(leaf)] : undefined;
  const { query, dimension } = leaf;
  if (query === 'local-id') return [0, localRange[dimension] - 1];
  if (query === 'local-linear-id') return [0, product(localRange) - 1];
  const ids = idBounds[dimension];
  return ids && query.startsWith('group') ? [0, Math.ceil(ids[1] / localRange[dimension])] : ids;
}

/** A leaf has no place in the code at which to get the source's name, but a conversion that does nothing has. */
function carrierOf(leaf: Value): Instruction {
  return { kind: 'compute', operator: 'bitcast', type: 'i32', operands: [leaf], name: leaf.name };
}

/** `&` on two conditions, which C++ widens to `int` and back. */
const combineConditions: Rewrite = ({ operator, operands, type }, builder) => {
  const isWidened = (value: Value): boolean =>
    value.kind === 'compute' && value.operator === 'zext' && value.operands[0].type === 'i1';
  if ((operator !== 'and' && operator !== 'or') || type === 'void' || !operands.every(isWidened)) return undefined;
  return builder.resize(
    builder.compute(
      operator,
      operands.map((operand) => operand.operands[0]),
    ),
    type,
    false,
  );
};

const dropUnnamedCarriers: Rewrite = ({ operator, operands: [source], type, name }) =>
  operator === 'bitcast' && source.type === type && name === undefined ? source : undefined;

/** Finds `group id * local range + local id`, which WGSL has built in, and the test that skips a group's padding. */
function useGlobalIds(shape: LaunchShape, inputs: Inputs): Rewrite {
  const dimensions = new Map<Value, number>();
  return ({ operator, operands: [left, right] }, builder) => {
    if (right?.kind !== 'query') return undefined;
    const { query, dimension } = right;
    if (operator === 'icmp.ult' && query === 'global-range' && !shape.padded[dimension]) {
      return dimensions.get(left) === dimension ? builder.leaves.constant('i1', 1) : undefined;
    }
    if (operator !== 'add' || query !== 'local-id' || left.kind !== 'compute' || left.operator !== 'mul')
      return undefined;
    const [group, size] = left.operands;
    if (group !== builder.leaves.query('group-id', dimension)) return undefined;
    if (size !== builder.leaves.query('local-range', dimension)) return undefined;
    const id = carrierOf(inputs.globalId(dimension));
    builder.block.instructions.push(id);
    dimensions.set(id, dimension);
    return id;
  };
}

/** WGSL guards every division against zero, and not every driver sees through that to a shift. */
const shiftForDivision: Rewrite = ({ operator, operands: [left, right] }, builder) => {
  const divisor = (operator === 'udiv' || operator === 'urem') && left.type === 'i32' ? numberOf(right) : undefined;
  if (!divisor || (divisor & (divisor - 1)) !== 0) return undefined;
  const [replacement, operand] =
    operator === 'udiv' ? (['lshr', 31 - Math.clz32(divisor)] as const) : (['and', divisor - 1] as const);
  return builder.compute(replacement, [left, builder.leaves.i32(operand)]);
};

export function specialise(original: LoweredKernel, shape: LaunchShape, inputs: Inputs): LoweredKernel {
  const kernel = cloneKernel(original);
  runPass(settleAddressSpaces, kernel, shape);
  runPass(applyRewrite, kernel, useGlobalIds(shape, inputs));
  const known = new Map<Value, Value>();
  for (const leaf of leavesOf(kernel)) {
    const value = knownValue(leaf, shape);
    if (value !== undefined && leaf.type !== 'void') known.set(leaf, kernel.leaves.constant(leaf.type, value));
  }
  applyReplacements(kernel, known);
  runPass(narrow, kernel, (leaf) => boundOfLeaf(leaf, shape, inputs));
  const namedIds = leavesOf(kernel).filter((leaf) => leaf.kind === 'query' && leaf.name);
  const carriers = namedIds.map(carrierOf);
  applyReplacements(kernel, new Map(namedIds.map((leaf, index) => [leaf, carriers[index]])));
  kernel.blocks[0].instructions.unshift(...carriers);
  runPass(roundBeforeChoosing, kernel);
  runPass(simplify, kernel);
  runPass(flattenBranches, kernel);
  for (const rewrite of [shiftForDivision, combineConditions, narrowDoubles, dropUnnamedCarriers])
    runPass(applyRewrite, kernel, rewrite);
  runPass(simplify, kernel);
  return kernel;
}
