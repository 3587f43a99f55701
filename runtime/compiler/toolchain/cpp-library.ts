// The sources of libc++ and libc++abi, in the object files that they are compiled to. The linker takes an object only if
// the program needs it. Sources that share one compile in a third of the time.

export interface CppUnit {
  /** By their paths in LLVM's tree, without `.cpp`. */
  readonly sources: readonly string[];
  /** Without exceptions, these sources leave catching and unwinding to `cpp/support/exceptions.cpp`. */
  readonly exceptions: boolean;
}

function unit(folder: string, names: string, exceptions = true): CppUnit {
  return { sources: names.split(/\s+/).map((name) => `${folder}/src/${name}`), exceptions };
}

export const CPP_UNITS: Readonly<Record<string, CppUnit>> = {
  core: unit(
    'libcxx',
    `call_once chrono error_category exception fstream functional hash ios ios.instantiations locale memory new_helpers
    optional ostream stdexcept string system_error typeinfo variant vector verbose_abort`,
  ),
  streams: unit('libcxx', 'iostream'),
  sorting: unit('libcxx', 'algorithm'),
  threads: unit('libcxx', 'atomic barrier condition_variable future mutex shared_mutex thread'),
  // These declare their classes again, so they cannot share a unit with the headers.
  destructors: unit('libcxx', 'condition_variable_destructor mutex_destructor'),
  others: unit('libcxx', 'any bind expected memory_resource print random random_shuffle regex strstream valarray'),
  numbers: unit('libcxx', 'charconv ryu/d2fixed ryu/d2s ryu/f2s'),
  files: unit(
    'libcxx',
    'directory_entry directory_iterator filesystem_clock filesystem_error operations path'.replace(
      /\w+/g,
      'filesystem/$&',
    ),
  ),
  allocation: unit('libcxx', 'new', false),
  types: unit(
    'libcxxabi',
    'cxa_aux_runtime cxa_virtual private_typeinfo stdlib_exception stdlib_stdexcept stdlib_typeinfo',
  ),
  handlers: unit('libcxxabi', 'abort_message cxa_default_handlers cxa_handlers', false),
  demangling: unit('libcxxabi', 'cxa_demangle', false),
};
