// What the common SYCL names mean, for hovers. Texts are Markdown.

export interface Term {
  readonly example: string;
  readonly text: string;
}

type Row = readonly [names: string, example: string, text: string];

function glossary(rows: readonly Row[]): ReadonlyMap<string, Term> {
  return new Map(rows.flatMap(([names, example, text]) => names.split(' ').map((name) => [name, { example, text }])));
}

/** The names in the namespace `sycl`. */
export const NAMES = glossary([
  [
    'queue',
    'sycl::queue queue;',
    'Takes commands for one device. They run later and in any order, unless events, accessors or the property `in_order` order them.',
  ],
  [
    'in_order',
    'sycl::queue queue{sycl::property::queue::in_order{}};',
    'Starts each command of a queue after the one before. The host must still wait for results.',
  ],
  [
    'device',
    'queue.get_device().get_info<sycl::info::device::name>()',
    'Something that runs kernels, such as a GPU or a CPU.',
  ],
  ['platform', 'sycl::platform::get_platforms()', 'A set of devices that one driver serves.'],
  [
    'context',
    'queue.get_context()',
    'A set of devices that can share allocations. A USM pointer belongs to one context.',
  ],
  [
    'default_selector_v cpu_selector_v gpu_selector_v',
    'sycl::queue queue{sycl::gpu_selector_v};',
    'Picks a device for a queue. In SYCL Scope, the chosen device runs all kernels, whichever selector the program uses.',
  ],
  [
    'handler',
    'queue.submit([&](sycl::handler &cgh) { ... });',
    'Builds one command: first its accessors and dependencies, and then one kernel, copy or host task.',
  ],
  [
    'event',
    'sycl::event copied = queue.memcpy(to, from, bytes);',
    'Stands for a submitted command. The host can wait for it, and other commands can depend on it.',
  ],
  [
    'buffer',
    'sycl::buffer buffer{data, sycl::range{count}};',
    'Data that SYCL moves to where it is needed. It owns the host memory that you give it until it is destroyed; then it waits for its kernels and copies the results back.',
  ],
  [
    'accessor',
    'sycl::accessor in{buffer, cgh, sycl::read_only};',
    "A kernel's way into a buffer. Its mode tells SYCL what to copy, and which commands must wait for which.",
  ],
  [
    'host_accessor',
    'sycl::host_accessor result{buffer, sycl::read_only};',
    "The host's way into a buffer. Making one waits for the data. While it lives, commands that conflict with it cannot start.",
  ],
  [
    'local_accessor',
    'sycl::local_accessor<float, 1> tile{sycl::range{16}, cgh};',
    'Local memory: fast, shared by one work-group, and **not** zeroed. Put a barrier between a write and a read by different work-items.',
  ],
  [
    'read_only',
    'sycl::accessor in{buffer, cgh, sycl::read_only};',
    'The command only reads this buffer, so it may run together with other readers.',
  ],
  [
    'write_only',
    'sycl::accessor out{buffer, cgh, sycl::write_only};',
    'The command only writes this buffer. The old contents are still copied in, unless you add `no_init`.',
  ],
  [
    'read_write',
    'sycl::accessor data{buffer, cgh, sycl::read_write};',
    'The command reads and writes this buffer, so it runs after earlier users of it and before later ones.',
  ],
  [
    'no_init',
    'sycl::accessor out{buffer, cgh, sycl::write_only, sycl::no_init};',
    'The old contents are not needed, which saves a copy. Elements that the command does not write are undefined afterwards.',
  ],
  [
    'malloc_device',
    'int *p = sycl::malloc_device<int>(count, queue);',
    'Allocates memory that only the device may touch. Move data with `memcpy` or `copy`.',
  ],
  [
    'malloc_shared',
    'int *p = sycl::malloc_shared<int>(count, queue);',
    'Allocates memory that moves between the host and the device by itself. The host must wait for a kernel before it touches the same data.',
  ],
  [
    'malloc_host',
    'int *p = sycl::malloc_host<int>(count, queue);',
    'Allocates host memory that kernels can reach too, though often slowly.',
  ],
  [
    'free',
    'sycl::free(p, queue);',
    'Frees a USM allocation at once. It does not wait for commands that use the memory.',
  ],
  [
    'range',
    'sycl::range<2>{rows, columns}',
    'A size in one to three dimensions. The last dimension varies fastest, as in a C++ array.',
  ],
  [
    'nd_range',
    'sycl::nd_range<1>{global_size, group_size}',
    'A range cut into work-groups. The first size counts all work-items, and the second must divide it.',
  ],
  ['id', '[=](sycl::id<1> i) { out[i] = in[i]; }', 'A position in a range. It can index an accessor.'],
  ['item', '[=](sycl::item<2> item) { item.get_id(0); }', "A work-item's id, together with the range that it lies in."],
  [
    'nd_item',
    '[=](sycl::nd_item<1> item) { item.get_local_id(0); }',
    'A work-item of an nd-range. It knows its global, local and group ids, and its work-group.',
  ],
  [
    'group',
    'sycl::group<1> group = item.get_group();',
    'A work-group: the work-items that share local memory and can meet at a barrier.',
  ],
  [
    'sub_group',
    'sycl::sub_group lanes = item.get_sub_group();',
    'Neighbouring work-items of a work-group that hardware usually runs together. They can trade values without memory.',
  ],
  [
    'group_barrier',
    'sycl::group_barrier(item.get_group());',
    'Waits until every work-item of the group is here, and makes their earlier writes visible to each other. All of them must reach it, or none.',
  ],
  [
    'group_broadcast',
    'sycl::group_broadcast(item.get_group(), value)',
    "Gives one work-item's value to its whole group. All of them must call it.",
  ],
  [
    'reduce_over_group',
    'sycl::reduce_over_group(item.get_group(), value, sycl::plus<>())',
    'Combines one value from each work-item of a group, and gives all the result. All of them must call it.',
  ],
  [
    'inclusive_scan_over_group exclusive_scan_over_group',
    'sycl::inclusive_scan_over_group(item.get_group(), value, sycl::plus<>())',
    "Gives each work-item the running total of those before it; the inclusive scan adds the work-item's own value. All of them must call it.",
  ],
  [
    'reduction',
    'sycl::reduction(total, sycl::plus<>())',
    "Combines values from all of a kernel's work-items without a race. The variable's old value is part of the result, unless you pass `initialize_to_identity`.",
  ],
  [
    'atomic_ref',
    'sycl::atomic_ref<int, sycl::memory_order::relaxed, sycl::memory_scope::device>{*p} += 1;',
    'Makes each access one indivisible step, so that work-items can share a value without a race.',
  ],
  [
    'memory_order',
    'sycl::memory_order::relaxed',
    'What an atomic orders besides itself. `relaxed` orders nothing; a `release` that an `acquire` reads passes on earlier writes.',
  ],
  [
    'memory_scope',
    'sycl::memory_scope::device',
    'Which work-items an atomic or a fence holds for, such as those of the `work_group` or of the whole `device`.',
  ],
  [
    'stream',
    'sycl::stream out{1024, 128, cgh};',
    'Lets a kernel print with `<<`. The sizes are the room for all output, and for one work-item between flushes.',
  ],
  [
    'vec float2 float3 float4 int2 int3 int4 uchar4',
    'sycl::float4 pixel{red, green, blue, alpha};',
    'A short vector. Arithmetic works on all its elements at once.',
  ],
  [
    'exception',
    'catch (const sycl::exception &error) { error.code(); }',
    'What SYCL throws. `code()` gives a `sycl::errc`, and `what()` a description.',
  ],
  [
    'exception_list',
    'sycl::queue queue{[](sycl::exception_list errors) { ... }};',
    'The asynchronous errors that an async handler receives. Rethrow each one to catch it.',
  ],
]);

/** Member functions that are best known from SYCL. */
export const MEMBERS = glossary([
  [
    'submit',
    'queue.submit([&](sycl::handler &cgh) { ... });',
    'Calls the command group on the host, adds its command to the task graph, and returns without waiting for it.',
  ],
  [
    'single_task',
    'cgh.single_task([=] { ... });',
    'Runs a kernel once, on the device. The kernel must capture by value.',
  ],
  [
    'parallel_for',
    'cgh.parallel_for(sycl::range{count}, [=](sycl::id<1> i) { ... });',
    'Runs a kernel once for each index of a range or nd-range, in no particular order.',
  ],
  ['host_task', 'cgh.host_task([=] { ... });', 'Runs ordinary C++ on the host, as a command of the task graph.'],
  ['depends_on', 'cgh.depends_on(event);', "Holds this command back until the event's command is complete."],
  [
    'wait',
    'queue.wait();',
    'On a queue, blocks the host until all its commands are complete. On an event, until that command is.',
  ],
  ['wait_and_throw', 'queue.wait_and_throw();', 'Waits, and then passes asynchronous errors to the async handler.'],
  [
    'memcpy',
    'queue.memcpy(to, from, bytes)',
    'Submits a copy, counted in **bytes**. Nothing has been copied when it returns.',
  ],
  [
    'get_global_id',
    'item.get_global_id(0)',
    "The work-item's position in the whole range: group id × group size + local id.",
  ],
  ['get_local_id', 'item.get_local_id(0)', "The work-item's position in its group. Use it to index local memory."],
  [
    'get_group',
    'item.get_group()',
    "The work-item's group. With a dimension as its argument, the group's id in that dimension.",
  ],
  ['get_global_range', 'item.get_global_range(0)', 'How many work-items there are in all.'],
  ['get_local_range', 'item.get_local_range(0)', 'How many work-items a group has.'],
  ['get_group_range', 'item.get_group_range(0)', 'How many work-groups there are.'],
  [
    'get_global_linear_id get_local_linear_id get_group_linear_id get_linear_id',
    'item.get_local_linear_id()',
    'An id as one number, counted row by row.',
  ],
]);

/** The term for the word that follows `before` on a line of code. */
export function termFor(word: string, before: string, usingNamespace: boolean): Term | undefined {
  if (/(\.|->)\s*$/.test(before)) return MEMBERS.get(word);
  if (/\bsycl::(property::queue::)?$/.test(before)) return NAMES.get(word);
  // After a type, the word is a variable of the user's, as the second one is in `queue queue;`.
  return usingNamespace && !/(::|[\w>]\s+)$/.test(before.replace(/\bconst\s+$/, '')) ? NAMES.get(word) : undefined;
}
