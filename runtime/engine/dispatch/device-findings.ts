import type { Finding } from '../../findings/finding';
import type { SourceLocation } from '../../base/source-location';
import type { GpuFailure } from '../../platform/gpu/protocol';
import type { Difference } from './comparison';

const FAILURES: Readonly<Record<GpuFailure['cause'], { readonly message: string; readonly hint: string }>> = {
  'no-adapter': {
    message: 'there is no WebGPU adapter to run this kernel on',
    hint:
      'WebGPU needs a graphics driver for Direct3D 12, Metal or Vulkan, and in VS Code it may need Node.js on PATH. ' +
      'On Linux without a GPU, install Chromium, whose software adapter is then used. The CPU device needs none of these.',
  },
  lost: {
    message: 'the WebGPU device was lost, and with it the data that it held',
    hint: 'A driver resets a GPU whose kernel runs for more than a few seconds. Run on the CPU to look for an endless loop, or split the work into shorter kernels.',
  },
  'out-of-memory': {
    message: 'the WebGPU device could not allocate memory',
    hint: 'Use smaller allocations, free those that are no longer needed, or run on the CPU.',
  },
  shader: { message: 'the WebGPU device refused a shader', hint: 'Run on the CPU.' },
  invalid: { message: 'the WebGPU device refused a command', hint: 'This is a fault of SYCL Scope. Run on the CPU.' },
};

export function deviceError({ cause, message: detail }: GpuFailure, location: SourceLocation): Finding {
  const { message, hint } = FAILURES[cause];
  const [firstLine] = detail.trim().split('\n');
  return {
    ...location,
    code: 'device-error',
    severity: 'error',
    message: firstLine ? `${message}: ${firstLine}` : message,
    related: [],
    hint,
  };
}

export function mismatch(
  kernel: string,
  location: SourceLocation,
  difference: Difference,
  usesAtomics: boolean,
): Finding {
  const { element, cpu, gpu } = difference;
  return {
    ...location,
    code: 'device-mismatch',
    severity: usesAtomics ? 'warning' : 'error',
    message: `After kernel ${kernel}, \`${element}\` is ${cpu} on the CPU but ${gpu} on WebGPU`,
    related: [],
    hint: usesAtomics
      ? 'The kernel uses atomics, so its results may rightly depend on the order in which work-items run.'
      : 'Mend any other finding first. Then look for arithmetic that magnifies rounding errors or makes subnormal floats.',
  };
}
