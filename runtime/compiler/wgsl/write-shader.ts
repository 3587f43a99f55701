// The way from optimised kernel IR to a WGSL shader.
import { instructionsOf } from '../kernel/control-flow';
import type { Instruction, Value } from '../kernel/ir';
import { type Kernel, runPass } from '../kernel/kernel';
import { product } from '../kernel/launch';
import { leavesOf } from '../kernel/leaves';
import { simplify } from '../kernel/passes/simplify';
import { BodyWriter } from './writer/body-writer';
import { arrayTypeOf, declareArrays } from './writer/declarations';
import { fitsAdapter, writeEntryPoint } from './writer/entry-point';
import { isSubnormal } from './syntax/expression';
import { barriersOrderingStorage, checkMemoryOrder } from './resources/hazards';
import { indexAccesses } from './passes/indexing';
import { Inputs } from './resources/inputs';
import { libraryFor } from './library';
import { Names } from './syntax/names';
import { checkObstacles, NeedsCpu } from './analysis/obstacles';
import { PointerRoots } from './analysis/pointer-roots';
import { elementOf, isWritten, type ShaderArray, ShaderArrays } from './resources/arrays';
import { makeResumable } from './passes/resumable';
import type { LaunchShape, Shader, Target } from './shape';
import { findSigned } from './analysis/signedness';
import { specialise } from './passes/specialise';
import { checkSpinWaits } from './analysis/spin-waits';
import { structurize } from './passes/structurize';
import { prefersTurns, unrollLightLoops } from './passes/tuning';
import { barriersAreUniform } from './analysis/uniformity';
import { planValues, usesOf } from './analysis/value-plan';

/** What the entry point of a resumable kernel keeps in workgroup memory. */
const ROUND_BYTES = 32;
/** The least that WebGPU lets an adapter allow for a uniform buffer. */
const LARGEST_ARGUMENTS = 1 << 16;

function checkLimit(needed: number, limit: number, what: string): void {
  if (needed > limit) throw new NeedsCpu(`it needs ${needed} ${what}, and the adapter allows ${limit}`);
}

function isReadOnly(array: ShaderArray): boolean {
  return array.space !== 'private' && array.space !== 'workgroup' && !isWritten(array);
}

/** Throws `NeedsCpu` for a kernel that WebGPU cannot run exactly. */
export function writeShader(source: Kernel, shape: LaunchShape, target: Target): Shader {
  const [inputs, names] = [new Inputs(source, shape), new Names()];
  const kernel = specialise(source.lower('optimised'), shape, inputs);
  const { leaves } = kernel;
  // A work-item that is alone in its group has nobody to wait for.
  for (const block of product(shape.localRange) === 1 ? kernel.blocks : []) {
    block.instructions = block.instructions.filter(({ kind }) => kind !== 'barrier');
  }
  checkObstacles(kernel);
  checkSpinWaits(kernel);
  const takesTurns = prefersTurns(kernel, shape, target);
  if (!takesTurns && !target.listing) unrollLightLoops(kernel);

  const arrays = new ShaderArrays(source, shape, new PointerRoots(kernel), { leaves, inputs, names });
  const accesses = runPass(indexAccesses, kernel, shape, arrays, inputs);
  runPass(simplify, kernel);
  checkMemoryOrder(kernel, arrays.all());
  const fencingStorage = barriersOrderingStorage(kernel, arrays.all());
  const usesWorkgroup = arrays.all().some(({ space }) => space === 'workgroup');
  const placeOf = (value: Value): readonly ShaderArray[] => accesses.get(value)?.places[0] ?? [];
  const hasSubnormal = leavesOf(kernel).some(
    (leaf) => leaf.kind === 'constant' && leaf.type === 'f32' && isSubnormal(Number(leaf.value)),
  );

  const used = usesOf(kernel);
  const plan = planValues(kernel);
  const inlined = new Set(plan.inlined);
  const instructions = instructionsOf(kernel);
  const structured = structurize(kernel, leaves, plan);
  const varies = (value: Value): boolean =>
    inputs.variesAmongWorkItems(value) || value.kind === 'atomic' || !placeOf(value).every(isReadOnly);
  const isDirect =
    instructions.every(({ kind }) => kind !== 'barrier') ||
    (fitsAdapter(shape, target) && !takesTurns && barriersAreUniform(structured, inlined, varies));
  const resumable = isDirect ? undefined : makeResumable(structured, leaves, inlined);

  const declaredSigned = (value: Value): boolean =>
    inputs.isSigned(value) || (placeOf(value).length === 1 && elementOf(placeOf(value)[0]) === 'i32');
  const barrier = (instruction: Instruction): string[] => [
    ...(fencingStorage.has(instruction) ? ['storageBarrier();'] : []),
    ...(usesWorkgroup || !fencingStorage.has(instruction) ? ['workgroupBarrier();'] : []),
  ];
  const writer = new BodyWriter(resumable?.body ?? structured, {
    ...{ names, inputs, arrays, accesses, inlined, used, barrier },
    signed: findSigned(instructions, declaredSigned),
    rules: { ...target, subnormals: shape.subnormals || hasSubnormal },
    resumable,
  });
  const body = writer.write();
  const privateArrays = arrays.all().filter(({ space }) => space === 'private');
  const words = privateArrays.reduce((sum, { size = 0 }) => sum + size / 4, 1 + writer.members.size);
  const members = new Map([...writer.members, ...privateArrays.map((each) => [each.name, arrayTypeOf(each)] as const)]);
  const state = resumable && { members, words, fencesStorage: fencingStorage.size > 0 };
  const main = writeEntryPoint({ body, shape, target, inputs, resumable: state }).join('\n');

  const { lines, bindings, workgroupBytes } = declareArrays(arrays, names, isDirect);
  const functions = [main, ...writer.words.definitions()];
  const library = libraryFor(functions.join('\n'));
  if (library.some((text) => text.includes('args.always_zero'))) inputs.addZero();
  const { declarations, parameters, parameterBytes } = inputs.layOut();
  checkLimit(
    workgroupBytes + (isDirect ? 0 : ROUND_BYTES),
    target.limits.workgroupStorageBytes,
    'bytes of local memory',
  );
  checkLimit(bindings.length, target.limits.storageBindings, 'storage buffers');
  checkLimit(parameterBytes, LARGEST_ARGUMENTS, 'bytes of arguments');

  const code = `${[[...declarations, ...lines].join('\n'), ...functions, ...library].filter(Boolean).join('\n\n')}\n`;
  return {
    code,
    bindings,
    parameters,
    parameterBytes,
    usesAtomics: instructions.some(({ kind }) => kind === 'atomic'),
  };
}
