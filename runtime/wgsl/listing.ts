import type { KernelCatalogue } from '../kernel/catalogue';

/** The WGSL of each of the user's kernels, for reading. */
export function wgslListing(kernels: KernelCatalogue): string {
  return kernels.all.map((kernel) => `// Kernel ${kernel.name}\n`).join('\n');
}
