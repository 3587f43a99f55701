/** What an exercise can ask a program to use, each with what to tell a learner whose program does not. */
export const FEATURES = {
  kernel: 'No kernel ran.',
  computation: 'The kernels only pass on values that the host has computed. Let the device compute them.',
  'parallel-for': 'No kernel ran with more than one work-item.',
  'nd-range': 'No kernel ran over an nd-range with more than one work-item in a group.',
  'device-memory': 'Nothing was allocated with malloc_device.',
  'shared-memory': 'Nothing was allocated with malloc_shared.',
  buffer: 'No kernel used a buffer through an accessor.',
  'local-memory': 'No kernel used local memory.',
  barrier: 'No kernel has a barrier.',
  atomic: 'No kernel has an atomic operation.',
  stream: 'No kernel prints through a sycl::stream.',
  'host-task': 'No host task was submitted.',
  event: 'No command depends on the event of another.',
  'independent-kernels': 'No two kernels were free to run together: a wait or a dependency puts each after the last.',
  coalescing: "Neighbouring work-items do not touch neighbouring global memory, so their accesses don't coalesce.",
} as const;

export type Feature = keyof typeof FEATURES;

export function isFeature(name: string): name is Feature {
  return Object.hasOwn(FEATURES, name);
}
