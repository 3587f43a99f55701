// What a kernel and its launch ask of a device, and whether a model can give it.
import { grouped } from '../../base/count-text';
import type { SourceLocation } from '../../base/source-location';
import { referencesIn } from '../../compiler/abi/closure';
import type { Aspect } from '../../compiler/abi/device-limits';
import { accessorLayout } from '../../compiler/abi/sycl-classes';
import { instructionsOf } from '../../compiler/kernel/control-flow';
import type { Instruction } from '../../compiler/kernel/ir';
import type { Kernel } from '../../compiler/kernel/kernel';
import { product } from '../../compiler/kernel/launch';
import type { Assumption, DeviceModel } from '../../run/device-models';

type Use = { readonly at?: SourceLocation } | undefined;

/** Printing a `float` widens it, which a device's compiler does not. */
function usesDouble(kernel: Kernel): Use {
  const instructions = instructionsOf(kernel.lower('checked'));
  const widens = (each: Instruction): boolean => each.kind === 'compute' && each.operator === 'fpext';
  const uses = instructions.filter((each) => {
    if (each.kind === 'service' || each.kind === 'check' || each.kind === 'phi' || widens(each)) return false;
    return each.type === 'f64' || each.operands.some(({ type }) => type === 'f64');
  });
  return uses[0] && { at: uses.find(({ position }) => position)?.position };
}

function calling(symbol: RegExp): (kernel: Kernel) => Use {
  return ({ calls }) => {
    const found = [...calls].find(([name]) => symbol.test(name));
    return found && { at: found[1] };
  };
}

/** SYCL's optional kernel features. A reduction's own atomics are no business of the user's. */
const FEATURES: readonly { aspect: Aspect; what: string; use: (kernel: Kernel) => Use; mend: string }[] = [
  {
    aspect: 'fp64',
    what: '`double`',
    use: usesDouble,
    mend: 'Use `float`, and end literals in `f`: `0.5` and `M_PI` are doubles.',
  },
  {
    aspect: 'fp16',
    what: '`sycl::half`',
    use: calling(/^_ZNK?4sycl4half|^_ZN4sycl6detail\d+(to|from)_half_bits/),
    mend: 'Use `float`.',
  },
  {
    aspect: 'atomic64',
    what: 'atomics of 64 bits',
    use: (kernel) =>
      calling(/^_ZNK?4sycl6detail11shared_cellI[lmxyd]/)(kernel)
        ? undefined
        : calling(/^_ZNK4sycl10atomic_refI[lmxydP]/)(kernel),
    mend: 'Use a type of 32 bits.',
  },
];

const usesByKernel = new WeakMap<Kernel, Map<Aspect, Use>>();

function missingFeature(kernel: Kernel, { lacks, title }: DeviceModel): Assumption | undefined {
  for (const { aspect, what, use, mend } of FEATURES) {
    if (!lacks.includes(aspect)) continue;
    const uses = usesByKernel.get(kernel) ?? usesByKernel.set(kernel, new Map()).get(kernel)!;
    if (!uses.has(aspect)) uses.set(aspect, use(kernel));
    if (!uses.get(aspect)) continue;
    return {
      assumes: `that kernels can use ${what}`,
      but: `${title} does not have \`aspect::${aspect}\``,
      hint: `${mend} Or ask \`device::has(aspect::${aspect})\` first, and keep a second kernel for devices without it.`,
      at: uses.get(aspect)!.at ?? kernel.location,
    };
  }
  return undefined;
}

export function largeGroup(size: number, { maxWorkGroupSize, title }: DeviceModel): Assumption | undefined {
  if (size <= maxWorkGroupSize) return undefined;
  return {
    assumes: `that a work-group can have ${grouped(size)} work-items`,
    but: `the \`max_work_group_size\` of ${title} is ${grouped(maxWorkGroupSize)}`,
    hint: 'Ask for `info::device::max_work_group_size`, and use no more than that.',
  };
}

/** Why the model cannot run the kernel over any range, if that is so. */
export function unsupportedKernel(kernel: Kernel, model: DeviceModel): Assumption | undefined {
  const { requiredSubGroupSize: size, requiredWorkGroupSize, location } = kernel;
  if (!location) return undefined;
  if (size !== undefined && !model.subGroupSizes.includes(size)) {
    return {
      assumes: `that it can have sub-groups of ${size}`,
      but: `${model.title} offers only ${model.subGroupSizes.join(', ')}`,
      hint: 'Choose among `info::device::sub_group_sizes`, or drop the attribute and use `sub_group::get_local_range()`.',
      at: location,
    };
  }
  const large = requiredWorkGroupSize && largeGroup(product(requiredWorkGroupSize), model);
  return large ? { ...large, at: location } : missingFeature(kernel, model);
}

/** The first dimension in which `range` exceeds `limits`, which start with the last. */
function excess(range: readonly number[], limits: readonly number[] = []): { at: number; limit: number } | undefined {
  const limitOf = (dimension: number): number => limits[range.length - 1 - dimension] ?? Infinity;
  const at = range.findIndex((extent, dimension) => extent > limitOf(dimension));
  return at < 0 ? undefined : { at, limit: limitOf(at) };
}

/** For a launch whose work-groups the program has chosen. */
export function unsupportedShape(
  localRange: readonly number[],
  groups: readonly number[],
  model: DeviceModel,
): Assumption | undefined {
  const [wide, many] = [excess(localRange, model.maxWorkItemSizes), excess(groups, model.maxGroupCounts)];
  return (
    largeGroup(product(localRange), model) ??
    (wide && {
      assumes: `that a work-group can have ${grouped(localRange[wide.at])} work-items in dimension ${wide.at}`,
      but: `the \`max_work_item_sizes\` of ${model.title} allow ${grouped(wide.limit)} there`,
      hint: 'Make the last dimension the long one, or ask for `info::device::max_work_item_sizes`.',
    }) ??
    (many && {
      assumes: `that a launch can have ${grouped(groups[many.at])} work-groups in dimension ${many.at}`,
      but: `${model.title} allows ${grouped(many.limit)} there`,
      hint: 'Make the last dimension the long one, or make the work-groups larger in this one.',
    })
  );
}

/** An accessor counts as a pointer, since its size differs between implementations. */
export function largeCaptures(
  { functionObject }: Kernel,
  { maxParameterSize, title }: DeviceModel,
): Assumption | undefined {
  if (!functionObject || maxParameterSize === undefined || functionObject.type.size <= maxParameterSize)
    return undefined;
  const accessors = referencesIn(functionObject.type).filter(({ type }) => accessorLayout(type));
  const size = accessors.reduce((rest, { type }) => rest - type.size + 8, functionObject.type.size);
  if (size <= maxParameterSize) return undefined;
  return {
    assumes: `that a kernel can capture ${grouped(size)} bytes`,
    but: `the \`max_parameter_size\` of ${title} is ${grouped(maxParameterSize)}`,
    hint: 'Put large arrays in a buffer or in USM, and capture an accessor or a pointer.',
  };
}
