import type { Kernel } from '../../compiler/kernel/kernel';
import type { Launch } from '../../compiler/kernel/launch';
import type { Allocation } from '../../base/allocation';
import type { Run } from '../../run/run';
import { type KernelNeeds, needsOf } from '../../compiler/wgsl/analysis/needs';
import { NeedsCpu } from '../../compiler/wgsl/analysis/obstacles';
import type { LaunchShape, Shader, Target } from '../../compiler/wgsl/shape';
import { writeShader } from '../../compiler/wgsl/write-shader';
import { type GpuConnection, ShaderRefused } from './connection';
import { GpuMemory } from './gpu-memory';
import { dispatchesOf, type LaunchPlan, packArguments, planLaunch } from './launch-plan';
import { type Home, type Resident, wholeWords } from './resident';

interface Pipeline {
  readonly id: number;
  /** By binding, the buffers of the shader's large constants. */
  readonly constants: readonly (number | undefined)[];
}

interface CachedKernel {
  readonly needs: KernelNeeds;
  /** By their shapes, and by their code, which many shapes may share. */
  readonly shaders: Map<string, Shader | NeedsCpu>;
  readonly pipelines: Map<string, Pipeline | NeedsCpu>;
}

/** A launch that is ready to go. Nothing has yet changed the program's memory. */
export interface PreparedLaunch {
  readonly usesAtomics: boolean;
  /** Returns before the kernel is complete. `timed` hears when it is. */
  submit(timed: (ms: number) => void): void;
  /** Runs it, and returns the allocations that it may have written. The program's memory stays as it was. */
  tryOut(timed: (ms: number) => void): Map<Allocation, Uint8Array>;
}

function cached<Key, Result>(cache: Map<Key, Result | NeedsCpu>, key: Key, make: () => Result): Result {
  try {
    if (!cache.has(key)) cache.set(key, make());
  } catch (error) {
    if (!(error instanceof NeedsCpu)) throw error;
    cache.set(key, error);
  }
  const result = cache.get(key)!;
  if (result instanceof NeedsCpu) throw result;
  return result;
}

export class WebGpuDevice {
  readonly memory: GpuMemory;
  private readonly target: Target;
  private readonly kernels = new Map<Kernel, CachedKernel>();

  constructor(
    private readonly run: Run,
    readonly gpu: GpuConnection,
  ) {
    this.memory = new GpuMemory(run, gpu);
    this.target = { ...gpu.adapter, listing: false };
  }

  /** Throws `NeedsCpu` where the launch cannot run exactly. */
  prepare(launch: Launch): PreparedLaunch {
    const { kernel } = launch;
    if (!this.kernels.has(kernel))
      this.kernels.set(kernel, { needs: needsOf(kernel), shaders: new Map(), pipelines: new Map() });
    const plan = planLaunch(launch, this.kernels.get(kernel)!.needs, this.run.allocations, this.target.limits);
    const plain = this.shaderFor(kernel, plan.shape);
    const bound = plain.bindings.map((binding) =>
      'data' in binding ? undefined : { ...binding, ...this.place(plan, binding.memory) },
    );
    const subnormals = bound.some(
      (each) => each?.readsFloats && each.residents.some((resident) => resident.hasSubnormals()),
    );
    const shader = subnormals ? this.shaderFor(kernel, { ...plan.shape, subnormals }) : plain;
    const pipeline = cached(this.kernels.get(kernel)!.pipelines, shader.code, () => this.compile(shader));
    const written = bound.flatMap((each) => (each?.written ? each.residents : []));

    const extents = plan.contents.map(([first], memory) => {
      const home = bound.find((each) => each?.memory === memory)?.home;
      return home ?? { start: first?.address ?? 0, size: wholeWords(first?.size ?? 0) };
    });
    const buffers = bound.map((each, index) => each?.home.buffer ?? pipeline.constants[index]!);
    const submit = (timed: (ms: number) => void): void => {
      for (const each of bound) if (each) this.memory.upload(each.residents);
      for (const resident of written) resident.written(subnormals || plan.shape.subnormals);
      const dispatches = dispatchesOf(launch, this.target.limits);
      let [left, total] = [dispatches.length, 0];
      if (left === 0) timed(0);
      for (const { first, groups } of dispatches) {
        const packed = packArguments(shader, launch, extents, first);
        this.gpu.dispatch({ kind: 'dispatch', pipeline: pipeline.id, arguments: packed, buffers, groups }, (ms) => {
          total += ms;
          if (--left === 0) timed(total);
        });
      }
    };
    const tryOut = (timed: (ms: number) => void): Map<Allocation, Uint8Array> => {
      for (const resident of written) resident.fetch(false);
      submit(timed);
      return new Map(written.map((resident) => [resident.allocation, resident.takeFromGpu()]));
    };
    return { usesAtomics: shader.usesAtomics, submit, tryOut };
  }

  private shaderFor(kernel: Kernel, shape: LaunchShape): Shader {
    return cached(this.kernels.get(kernel)!.shaders, JSON.stringify(shape), () =>
      writeShader(kernel, shape, this.target),
    );
  }

  private place({ shape, contents }: LaunchPlan, memory: number): { home: Home; residents: Resident[] } {
    if (shape.memories[memory].kind === 'heap') return this.memory.gather(contents[memory]);
    const resident = this.memory.separate(contents[memory][0]);
    return { home: resident.home, residents: [resident] };
  }

  private compile({ code, bindings }: Shader): Pipeline {
    let id: number;
    try {
      id = this.gpu.compile(
        code,
        bindings.map((binding) => 'written' in binding && binding.written),
      );
    } catch (error) {
      if (!(error instanceof ShaderRefused)) throw error;
      throw new NeedsCpu(`the adapter refused its shader: ${error.message.trim().split('\n')[0]}`);
    }
    const constants = bindings.map((binding) => {
      if (!('data' in binding)) return undefined;
      const buffer = this.gpu.createBuffer(binding.data.length);
      this.gpu.write(buffer, 0, binding.data);
      return buffer;
    });
    return { id, constants };
  }
}
