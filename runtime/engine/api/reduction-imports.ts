import type { SourceLocation } from '../../base/source-location';
import { getOrAdd } from '../../base/maps';
import { REDUCTION_SAMPLES } from '../../compiler/abi/enums';
import { REDUCTION_REQUEST } from '../../compiler/abi/structs';
import type { ReductionTrial } from '../../run/command';
import type { Imports, SyclObjects } from './sycl-objects';

/** The headers carry out reductions by themselves. These imports only describe each one, for the observers. */
export function reductionImports(objects: SyclObjects): Imports<'reduction' | 'group_reduce'> {
  const { run, groups } = objects;
  const places: SourceLocation[] = [];
  const numbers = new Map<string, number>();

  function trialOf(request: ReturnType<typeof REDUCTION_REQUEST.read>): ReductionTrial {
    const { probe, closure, closureSize, identity, elementSize: size, samples, offered } = request;
    return {
      probe: run.kernels.all[probe],
      closure: objects.bytes(closure, closureSize),
      identity: identity ? objects.bytes(identity, size) : undefined,
      samples: () =>
        Array.from({ length: Math.min(objects.view.getUint32(offered, true), REDUCTION_SAMPLES) }, (_, index) =>
          objects.bytes(samples + index * size, size),
        ),
    };
  }

  return {
    reduction_declare() {
      const at = run.host.location();
      return getOrAdd(numbers, `${at.line}:${at.column} ${at.file}`, () => places.push(at) - 1);
    },
    group_reduce(group, address) {
      const request = REDUCTION_REQUEST.read(objects.view, address);
      groups.get(group).reductions.push({
        address: request.target,
        size: request.size,
        declaredAt: places[request.declaration],
        trial: request.samples ? trialOf(request) : undefined,
      });
    },
  };
}
