// Explains the headers, names and symbols that programs often want and that are not here.

const ONLY_STANDARD_SYCL = 'SYCL Scope has SYCL 2020, and only the extensions that its manual lists.';
const VENDOR_EXTENSION = `This is a vendor's extension. ${ONLY_STANDARD_SYCL}`;

const HEADERS: readonly (readonly [RegExp, string])[] = [
  [/fpga|ac_types/i, `This is Intel's FPGA extension. ${ONLY_STANDARD_SYCL}`],
  [/^(oneapi\/(mkl|math)|mkl)/, `This is the oneMath (oneMKL) library. ${ONLY_STANDARD_SYCL}`],
  [/^(oneapi|dpct|tbb|dnnl|syclcompat)/, `This belongs to Intel's oneAPI toolkit. ${ONLY_STANDARD_SYCL}`],
  [/^(CL\/)?sycl\/(ext|INTEL|ONEAPI)\/|^(hipSYCL|AdaptiveCpp)\//, VENDOR_EXTENSION],
  [
    /^(CL\/(cl|opencl)|OpenCL\/|(CL\/)?sycl\/backend|level_zero|ze_api|cuda|hip\/)/,
    'SYCL Scope has no OpenCL, Level Zero, CUDA or HIP backend, so interoperability code cannot run.',
  ],
  [/^(omp|mpi)\.h$/, 'Host code has one thread and one process, so there is no OpenMP and no MPI.'],
  [/^(windows|conio|[a-z]*intrin)\.h$/i, "Host code is compiled to WebAssembly, which lacks this system's headers."],
];

const NAMES: readonly (readonly [RegExp, string])[] = [
  [
    /named '(ext|oneapi|intel|INTEL|ONEAPI|codeplay|(ext|AdaptiveCpp|hipSYCL)_\w+)' in (namespace )?'(cl::)?sycl/,
    VENDOR_EXTENSION,
  ],
  [/ in namespace '(cl::)?sycl::ext\b/, VENDOR_EXTENSION],
  [
    /named '(image|image_array|sampler)' in (namespace )?'(cl::)?sycl/,
    'SYCL Scope does not support images. Use a buffer.',
  ],
  [/named 'program' in namespace '(cl::)?sycl'/, 'SYCL 2020 replaced sycl::program by sycl::kernel_bundle.'],
];

/** `message` is one of Clang's errors or warnings. */
export function missingNameHint(message: string): string | undefined {
  return NAMES.find(([pattern]) => pattern.test(message))?.[1];
}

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
