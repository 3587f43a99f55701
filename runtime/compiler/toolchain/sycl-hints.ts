// Says in SYCL's terms what is behind the errors of Clang's that beginners meet most.

interface Rule {
  readonly error: RegExp;
  /** Matches a line of the error's trail: each of its remarks, after the name of its file. */
  readonly trail?: RegExp;
  readonly hint: string;
  /** The rule knows only which call is wrong, so Clang's reasons are still worth reading. */
  readonly broad?: true;
}

const READ_ONLY = 'A `read_only` accessor cannot be written. Make it with `sycl::write_only` or `sycl::read_write`.';
const CAPTURED =
  'A kernel has constant copies of the variables that it captures. It gives results back through an accessor or a USM pointer';
const VECTOR =
  'If this is in a kernel, that has only a constant copy of the `std::vector`, and cannot use it. Put the elements in a `sycl::buffer` and use an accessor, or allocate them with `sycl::malloc_shared`.';
const ND_ITEM_INDEX = 'An `nd_item` is no index. Use `item.get_global_id()`, or `get_local_id()` for local memory.';
const GROUP_FUNCTION =
  '`submit` takes a function of `sycl::handler &`: `q.submit([&](sycl::handler &cgh) { ... })`. The kernel goes inside it, in `cgh.parallel_for`.';
/** It gives the lambda's line. */
export const UNCOPYABLE_LAMBDA = /^call to implicitly-deleted copy constructor of '.*\(lambda at .*:(\d+):\d+\)/;
const NO_ACCESSOR = /^no (viable constructor or deduction guide .*|matching constructor .*) of '(sycl::)?accessor\b/;

const noConstructor = (name: string): RegExp =>
  new RegExp(
    `^no (matching|viable) (constructor|conversion for functional-style cast) .* (of|to) '(const )?((cl::)?sycl::)?${name}\\b`,
  );
const noOverload = (name: string): RegExp => new RegExp(`^no matching (member )?function for call to '(${name})'`);

/** The first that fits is used. */
const RULES: readonly Rule[] = [
  {
    error: /^type '(const )?((cl::)?sycl::)?buffer<.*does not provide a subscript operator/,
    hint: 'A buffer has no elements to index. Make an accessor in the command group, `sycl::accessor a{buffer, cgh}`, and index that in the kernel. On the host, use a `sycl::host_accessor`.',
  },
  { error: /^cannot assign to return value/, trail: /^accessor_base\.hpp:/m, hint: READ_ONLY },
  { error: /^cannot assign to return value/, trail: /^vector(\.h)?:/m, hint: VECTOR },
  { error: /^no matching member function|^'this' argument/, trail: /type 'const (std::)?vector</, hint: VECTOR },
  { error: /^cannot assign to return value/, trail: /^array:/m, hint: `${CAPTURED}.` },
  {
    error: /^read-only variable is not assignable/,
    hint: `${CAPTURED}. An accessor must not be \`read_only\` for that.`,
  },
  {
    error: /^cannot assign to a variable captured by copy/,
    hint: `${CAPTURED}, and makes a sum with \`sycl::reduction\`. Neither \`mutable\` nor \`[&]\` helps there.`,
  },
  {
    error: /^no viable overloaded '.?='/,
    trail: /'this' argument has type 'const (sycl::)?(vec|marray|half)/,
    hint: 'A kernel cannot write its captures, or through a `read_only` accessor. Use an accessor with `sycl::write_only` or `sycl::read_write`.',
  },
  {
    error: UNCOPYABLE_LAMBDA,
    trail: /^launch\.hpp: call to/,
    hint: 'A kernel copies all that it captures, and one of those cannot be copied. Capture only what the kernel needs: numbers, accessors and plain pointers to USM.',
  },
  {
    error: /cannot be implicitly captured in a lambda with no capture-default/,
    hint: 'A kernel captures by value, with `[=]`. A command group captures by reference, with `[&]`.',
  },
  { error: /^call to deleted constructor of '(sycl::)?handler'/, trail: /^queue\.hpp: call to/, hint: GROUP_FUNCTION },
  {
    error: /^no |^call to deleted constructor of '(sycl::)?handler'/,
    trail: /from 'const (sycl::)?handler'|: call to deleted/,
    hint: 'A kernel cannot use the handler. Make its accessors in the command group, before the kernel, and pass a handler only by reference.',
  },
  {
    error: /^no (viable constructor or deduction guide|matching (member function|constructor))/,
    trail: /^(accessor|buffer|buffer_accessor)\.hpp: .*type 'const (sycl::)?buffer</m,
    hint: 'An accessor needs a buffer that is not `const`. Let the command group capture by reference, with `[&]`, and pass buffers as `sycl::buffer<T> &`.',
  },
  { error: /^no matching function for call to object/, trail: /^queue\.hpp: no matching/, hint: GROUP_FUNCTION },
  {
    error: NO_ACCESSOR,
    trail: /could not match '(source|buffer)[^']*' against '(?!(sycl::)?buffer)/,
    hint: 'An accessor is made from a `sycl::buffer`. Make one from the data first, outside the command group. A kernel uses a USM pointer as it is, with no accessor.',
  },
  {
    error: NO_ACCESSOR,
    hint: "Inside `submit`, give the buffer, the command group's handler, and then any mode: `sycl::accessor a{buffer, cgh, sycl::read_only}`. Its type and dimensions are those of the buffer.",
    broad: true,
  },
  {
    error: noConstructor('host_accessor'),
    hint: 'A host accessor takes no handler, and is made outside `submit`: `sycl::host_accessor a{buffer, sycl::read_only}`.',
    broad: true,
  },
  {
    error: noConstructor('local_accessor'),
    hint: 'A local accessor takes a range with as many dimensions as it has, and then the handler: `sycl::local_accessor<float, 1> tile{64, cgh}`.',
  },
  {
    error: noConstructor('stream'),
    hint: 'A stream is made in a command group, with its handler: `sycl::stream out{1024, 128, cgh}`.',
  },
  {
    error: noConstructor('nd_range'),
    hint: 'An `nd_range` takes two ranges with as many dimensions as it has: that of all work-items, and that of one work-group.',
  },
  {
    error: noConstructor('(range|id)<\\d'),
    hint: 'A `range` or an `id` takes one number for each of its dimensions: `sycl::range<2>{rows, columns}`.',
  },
  {
    error: noConstructor('buffer'),
    hint: 'A buffer is made from a container, from a range, or from a pointer and a range. Its element type and its dimensions must be theirs: `sycl::buffer<float, 2> b{data, sycl::range<2>{rows, columns}}`.',
    broad: true,
  },
  {
    error: noConstructor('atomic_ref'),
    trail: /would lose const qualifier/,
    hint: `An \`atomic_ref\` needs an element that can be written. ${READ_ONLY}`,
  },
  {
    error: noConstructor('atomic_ref'),
    hint: 'An `atomic_ref` takes the element itself, as in `data[i]` or `*sum`, and must have just its type.',
  },
  {
    error: /^too few template arguments for class template 'atomic_ref'/,
    hint: 'Give a memory order and a scope too: `sycl::atomic_ref<int, sycl::memory_order::relaxed, sycl::memory_scope::device>`.',
  },
  {
    error: /^no viable overloaded operator\[\]/,
    trail: /conversion from '(const )?(sycl::)?nd_item</,
    hint: ND_ITEM_INDEX,
  },
  {
    error: /^no viable overloaded operator\[\]|^(no viable|invalid operands|cannot (convert|initialize)|assigning to)/,
    trail: /^accessor_base\.hpp: .*from '(const )?(sycl::)?(id|item)<|accessor_(row|plane)</m,
    hint: "An accessor takes an index for each of its buffer's dimensions: one `id` with as many, or `a[row][column]`.",
  },
  {
    error: /^no viable overloaded operator\[\] for type '[^']*\*(const)?'/,
    hint: 'A pointer takes one number as its index. Use `item.get_global_id(0)` for an `nd_item`, and `i[0] * width + i[1]` for an `id<2>`.',
  },
  {
    error: /^subscripted value is not an array/,
    hint: 'There are more subscripts than dimensions. With a pointer, or an accessor of one dimension, write `data[row * width + column]`.',
  },
  {
    error: /^no member named '(barrier|get_(global|local|group|sub_group)\w*)' in '(sycl::)?(id|item)</,
    hint: 'Only a `sycl::nd_item` has that, in a kernel over a `sycl::nd_range`. Over a plain range, the index is `i[0]`.',
  },
  {
    error: /^no member named 'get_(id|linear_id|range)' in '(sycl::)?nd_item</,
    hint: 'An `nd_item` has both a global and a local one, such as `get_global_id` and `get_local_id`.',
  },
  {
    error: /^only reductions may come between/,
    hint: 'To choose the size of a work-group, give both ranges as one: `sycl::nd_range<1>{global, local}`.',
  },
  {
    error: noOverload('parallel_for'),
    hint: '`parallel_for` takes a `range` or an `nd_range` first, and the kernel last. A kernel that runs once is a `single_task`.',
  },
  {
    error: /^member reference base type 'void'/,
    hint: "That call returns nothing. A handler's commands have no event of their own: call `wait()` on what `submit` returns.",
  },
  {
    error: /^(no matching function for call to '(max|min|clamp)'|call to '\w+' is ambiguous)/,
    trail: /deduced conflicting types|^(\w+_functions|vectorize)\.hpp:/m,
    hint: 'The arguments must all have one type, and a maths function needs a floating-point one. Cast them, or write constants to suit: `0.0f` for a `float`, `size_t{0}` for an id.',
    broad: true,
  },
  {
    error: /^cannot initialize .* with an rvalue of type 'void \*'|^assigning to .* from .*'void \*'/,
    hint: 'For USM, name the type and count elements: `sycl::malloc_shared<float>(count, q)`.',
  },
  {
    error: noOverload('malloc_(device|shared|host)'),
    hint: 'USM belongs to a queue. Name the type, and give the count and the queue: `sycl::malloc_device<float>(count, q)`.',
  },
  {
    error: noOverload('free'),
    trail: /^usm\.hpp:/m,
    hint: 'Give the queue that allocated the memory too: `sycl::free(pointer, q)`.',
  },
  {
    error:
      /^no viable conversion from '(const )?(std::)?(vector|array)<.*' to '((const )?void \*|detail::fill_target)'/,
    hint: 'This takes a pointer to the elements: `values.data()`.',
  },
  {
    error: noOverload('copy'),
    trail: /^(queue|handler)\.hpp:/m,
    hint: '`copy` takes pointers to elements of one type, the source first, and a count: `q.copy(values.data(), device, count)`.',
    broad: true,
  },
  {
    error: noOverload('reduction'),
    hint: 'A reduction takes a USM pointer, as in `sycl::reduction(sum, sycl::plus<>())`, or a buffer and the handler, as in `sycl::reduction(buffer, cgh, sycl::plus<>())`.',
    broad: true,
  },
  {
    error: /^(invalid operands|no viable|overload resolution selected deleted|cannot convert)/,
    trail: /'(const )?(sycl::)?reducer</,
    hint: "A reducer can be neither read nor assigned. Give it each value with `+=` or `combine`, and read the reduction's variable after the kernel.",
  },
  {
    error: /^use of undeclared identifier '(threadIdx|blockIdx|blockDim|gridDim|__syncthreads|atomicAdd)'/,
    hint: 'That is CUDA. A SYCL kernel has `get_local_id`, `get_group` and `get_local_range` of its `sycl::nd_item`, `sycl::group_barrier` and `sycl::atomic_ref`.',
  },
  {
    error: /^'(default|cpu|gpu|accelerator)_selector' does not refer to a value/,
    hint: 'The selectors of SYCL 2020 end in `_v`: `sycl::queue q{sycl::gpu_selector_v}`.',
  },
];

export function syclHint(error: string, trail: string): Pick<Rule, 'hint' | 'broad'> | undefined {
  return RULES.find((rule) => rule.error.test(error) && rule.trail?.test(trail) !== false);
}
