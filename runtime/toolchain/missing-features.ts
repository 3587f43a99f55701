// Explains the headers and symbols that programs often want and that are not here.

const ONLY_STANDARD_SYCL = 'SYCL Scope has standard SYCL 2020 only.';

const HEADERS: readonly (readonly [RegExp, string])[] = [
  [/fpga|ac_types/i, `This is Intel's FPGA extension. ${ONLY_STANDARD_SYCL}`],
  [/^(oneapi\/(mkl|math)|mkl)/, `This is the oneMath (oneMKL) library. ${ONLY_STANDARD_SYCL}`],
  [/^(oneapi|dpct|tbb|dnnl|dpc_common|syclcompat)/, `This belongs to Intel's oneAPI toolkit. ${ONLY_STANDARD_SYCL}`],
  [
    /^(CL\/)?sycl\/(ext|INTEL|ONEAPI)\/|^(hipSYCL|AdaptiveCpp)\//,
    `This is a vendor's extension. ${ONLY_STANDARD_SYCL}`,
  ],
  [
    /^(CL\/(cl|opencl)|OpenCL\/|(CL\/)?sycl\/backend|level_zero|ze_api|cuda|hip\/)/,
    'SYCL Scope has no OpenCL, Level Zero, CUDA or HIP backend, so interoperability code cannot run.',
  ],
  [/^(omp|mpi)\.h$/, 'Host code has one thread and one process, so there is no OpenMP and no MPI.'],
  [/^(windows|conio|[a-z]*intrin)\.h$/i, "Host code is compiled to WebAssembly, which lacks this system's headers."],
];

export function missingHeaderHint(header: string): string {
  return (
    HEADERS.find(([pattern]) => pattern.test(header))?.[1] ??
    'Name the folder that holds it with -I DIR, or in "includePaths" in the editor.'
  );
}

export function missingSymbolHint(symbol: string): string {
  if (/^(cl[A-Z]|ze[A-Z]|cuda[A-Z]|hip[A-Z])/.test(symbol)) return missingHeaderHint('CL/cl.h');
  if (/^(omp_|MPI_)/.test(symbol)) return missingHeaderHint('omp.h');
  if (/^(fork|popen|exec[lv]p?e?|socket|dlopen|tmpfile|mkstemp)$/.test(symbol)) {
    return 'Host code runs in a sandbox that has no processes, network, shared libraries or temporary files.';
  }
  return 'If another source file defines it, add that file to the command, or to "sources" in the editor.';
}
