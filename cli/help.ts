export const HELP = `Usage: syclscope COMMAND [OPTIONS]

Runs, checks and debugs SYCL C++ with no compiler or GPU installed.

Commands:
  run FILE.cpp... [OPTIONS] [-- ARGS...]  build and run a program
  wgsl FILE.cpp... [OPTIONS]              print each kernel's WGSL
  course FOLDER                           copy the course's exercises into FOLDER
  check FOLDER [--solution]               judge an exercise; also takes -I, -D, --std and --device
  dap                                     speak the Debug Adapter Protocol on standard input and output

Options of run and wgsl:
  -I, --include DIR          look for headers in DIR
  -D, --define NAME[=VALUE]  define a macro
  --std c++17|c++20          the default is C++17, or C++20 for a file that needs it
  --compile-timeout SECONDS  give up on compiling a file after this long

Options of run:
  --device cpu|webgpu|compare  where kernels run (default cpu); compare runs them on both
  --checks all|first|none      check every launch (default), each kernel's first, or none
  --no-check CODE[,CODE...]    switch single checks off, such as leak
  --tier auto|interpreter      interpreter keeps kernels off the compiled tier
  --profile                    count each kernel line's accesses and branches
  --allow DIR                  let the program open files under DIR too
  --report FILE                write the exit code, findings and kernel times as JSON

  -h, --help     print this help
  -V, --version  print the version

The exit code is the program's own; 1 if an error was found and the program returned 0 or had to be
stopped; 2 for a compile error, a broken kernel restriction or a wrong call.
`;
