/** Where a user can send kernels. `place` completes "ran on". */
export const DEVICES = {
  cpu: { label: 'CPU', place: 'CPU', detail: 'Every check is on, and any work-item can be inspected.' },
  webgpu: {
    label: 'WebGPU',
    place: 'WebGPU',
    detail: 'Full speed, unchecked. A kernel with a breakpoint still runs on the CPU.',
  },
  compare: {
    label: 'Compare',
    place: 'CPU and WebGPU',
    detail: 'Each kernel runs on both, and the first element that differs is reported.',
  },
} as const;

export type DeviceChoice = keyof typeof DEVICES;

export const DEVICE_CHOICES = Object.keys(DEVICES) as DeviceChoice[];
