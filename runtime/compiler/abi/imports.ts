// The functions that the program imports from the runtime, each with its C++ type.

/**
 * The runtime's side of the SYCL API. A function that returns a `status` can fail, and gives any result through a
 * pointer. Queues, command groups, buffers and host accessors are handles; a context is its state's address.
 */
export const SYCL_IMPORTS = {
  error_text: 'void (char *text, size_t capacity)',

  /** `setting` is the environment variable that hides the other devices, or empty. */
  visible_devices: 'status (const char *selector, const char *filter, unsigned *mask, char *setting, size_t capacity)',
  model_query: 'uint32_t (size_t device, device_query query, int index)',
  model_name: 'void (size_t device, bool of_vendor, char *text, size_t capacity)',
  model_require: 'status (size_t device, int aspect)',
  usm_allocate: 'void *(usm::alloc kind, size_t size, size_t alignment, size_t context, size_t device)',
  usm_free: 'void (void *pointer, size_t context)',
  usm_find: 'usm::alloc (const void *pointer, size_t context, device_number *device)',
  kernel_count: 'int ()',
  kernel_describe: 'void (int kernel, kernel_facts *facts, char *name, size_t capacity)',

  queue_create: 'int (size_t context, size_t device, bool in_order, bool profiling)',
  queue_destroy: 'void (int queue)',
  queue_wait: 'void (int queue)',
  /** Whether all its commands are complete. */
  queue_poll: 'bool (int queue)',
  queue_flush: 'void ()',
  event_retain: 'void (int command)',
  event_release: 'void (int command)',
  event_wait: 'void (const event *events, size_t count)',
  event_queue: 'int (int command)',
  event_status: 'info::event_command_status (int command)',
  /** Returns a retained command, or 0 after the last. */
  event_dependency: 'int (int command, int index)',
  event_time: 'status (int command, event_moment moment, uint64_t *result)',

  buffer_create:
    'int (size_t size, size_t alignment, const void *host_data, void *storage, int flags, size_t bound_context)',
  buffer_create_part: 'int (int parent, size_t start, size_t size)',
  buffer_id: 'int (int buffer)',
  /** Waits if it must, and writes back. `final_data` is null unless there is some, and lasts until buffer_release. */
  buffer_finish: 'status (int buffer, write_back destination, const void **final_data)',
  /** For a whole buffer, `dispose` is called once no command needs its memory. */
  buffer_release: 'void (int buffer, callback dispose, void *state)',
  accessor_open: 'status (const access_request *request, int group, void **result)',
  host_accessor_acquire: 'int (const access_request *request, bool refreshes_host_data)',
  host_accessor_release: 'void (int accessor)',

  group_begin: 'int (int queue)',
  /** The result is a retained command. */
  group_submit: 'status (int group, int *result)',
  group_discard: 'void (int group)',
  group_depend: 'void (int group, int command)',
  group_keep_alive: 'void (int group, callback dispose, void *state)',
  group_allocate: 'status (int group, bool local, size_t size, size_t alignment, void **result)',
  group_launch: 'status (int group, const launch_request *request)',
  /** Returns a number for the line that is running. */
  reduction_declare: 'int ()',
  group_reduce: 'void (int group, const reduction_request *request)',
  choose_local_range: 'void (int dimensions, const size_t *global_range, size_t *local_range)',
  /** Each operand is an accessor or, where that is null, `size` bytes at a pointer. */
  group_copy:
    'status (int group, const char *label, const access_request *to_accessor, void *to, const access_request *from_accessor, const void *from, size_t size)',
  group_fill:
    'status (int group, const char *label, const access_request *to_accessor, void *to, size_t size, const void *pattern, size_t pattern_size, number_type element, number_type given)',
  group_update_host: 'status (int group, const access_request *request)',
  group_hint: 'status (int group, const char *label, const void *data)',
  group_host_task: 'status (int group, callback invoke, void *state, const void *closure, size_t size)',
  group_use_bundle: 'status (int group, const kernel_id *kernels, size_t count)',
  group_set_constant: 'status (int group, uint32_t key, const void *value, size_t size, bool from_bundle)',
  group_get_constant: 'status (int group, uint32_t key, void *result)',
  group_constant_table: 'status (int group, const uint32_t **result)',
} as const;
export const SYCL_MODULE = 'sycl';

/** What the support library tells the runtime of host code. Both 32-bit and 64-bit code call these. */
export const SUPPORT_IMPORTS = {
  poll: 'void ()',
  statement: 'void (uint32_t site)',
  access: 'void (access_kind kind, uint32_t address, uint32_t size)',
  lend: 'void (uint32_t address)',
  subscriptFault: 'void (int dimension, int64_t index, uint64_t extent, void *element)',
  overrun: 'void (uint32_t address, uint32_t size, uint32_t object, uint32_t extent)',
  heapMisuse: 'void (uint32_t address, uint32_t size)',
  /** The number for what this site leaves unwritten, or 0. */
  originOfSite: 'uint32_t (uint32_t site)',
  unwrittenUse: 'void (uint32_t address, uint32_t size, uint32_t origin, bool is_copy)',
  shadowsExhausted: 'void ()',
  workingFolder: 'void (char *buffer, uint32_t size)',
  note: 'void (const char *message)',
  // Each of these reports a finding and stops the program.
  stackOverflow: '[[noreturn]] void (uint32_t site)',
  invalidFree: '[[noreturn]] void (void *pointer)',
  assertionFailed: '[[noreturn]] void (const char *expression)',
  uncaught: '[[noreturn]] void (const char *mangled_type, const char *what)',
  crash: '[[noreturn]] void (const char *message)',
  unsupported: '[[noreturn]] void (const char *message)',
} as const;
export const SUPPORT_MODULE = 'host';

type Operand<Text> = Text extends `${'' | ' '}int64_t ${string}` ? bigint : number;
type Operands<Text> = Text extends `${infer First},${infer Rest}`
  ? [Operand<First>, ...Operands<Rest>]
  : Text extends ''
    ? []
    : [Operand<Text>];

/** A function for each row of a table. */
export type Implementation<Table> = {
  [Name in keyof Table]: Table[Name] extends `${string}(${infer Text})`
    ? (...operands: Operands<Text>) => number | void
    : never;
};

export type Import = (...operands: (number | bigint)[]) => number | bigint | void;

/** Fits the functions for WebAssembly to call. Each gets every operand but an `int64_t` as an unsigned number. */
export function bindImports<Table extends Record<string, string>>(
  table: Table,
  functions: Implementation<Table>,
): Record<string, Import> {
  const bind = (signature: string, call: Import): Import => {
    const isExact = signature.split(',').map((parameter) => /\bint64_t \w/.test(parameter));
    return (...operands) => {
      for (let index = 0; index < operands.length; index++) {
        const operand = operands[index];
        if (typeof operand === 'number') operands[index] = operand >>> 0;
        else if (!isExact[index]) operands[index] = Number(BigInt.asUintN(64, operand));
      }
      return call(...operands) ?? 0;
    };
  };
  return Object.fromEntries(
    Object.entries(table).map(([name, signature]) => [name, bind(signature, functions[name] as Import)]),
  );
}
