import { LIBRARY } from '../library';

/** WGSL's keywords and reserved words, and the predeclared names that shaders use. */
const RESERVED = `alias break case const const_assert continue continuing default diagnostic discard else enable false fn
  for if let loop override requires return struct switch true var while NULL Self abstract active alignas alignof as asm
  asm_fragment async attribute auto await become cast catch class co_await co_return co_yield coherent column_major
  common compile compile_fragment concept const_cast consteval constexpr constinit crate debugger decltype delete demote
  demote_to_helper do dynamic_cast enum explicit export extends extern external fallthrough filter final finally friend
  from fxgroup get goto groupshared highp impl implements import inline instanceof interface layout lowp macro
  macro_rules match mediump meta mod module move mut mutable namespace new nil noexcept noinline nointerpolation
  non_coherent noncoherent noperspective null nullptr of operator package packoffset partition pass patch pixelfragment
  precise precision premerge priv protected pub public readonly ref regardless register reinterpret_cast require resource
  restrict self set shared sizeof smooth snorm static static_assert static_cast std subroutine super target template this
  thread_local throw trait try type typedef typeid typename typeof union unless unorm unsafe unsized use using varying
  virtual volatile wgsl where with writeonly yield binding_array
  array atomic bool f32 i32 u32 vec2f vec2u vec3u vec4u function private read read_write storage uniform workgroup
  abs all any bitcast ceil clamp countLeadingZeros countOneBits countTrailingZeros extractBits floor fma fract ldexp max
  min round select sqrt trunc storageBarrier workgroupBarrier workgroupUniformLoad atomicAdd atomicAnd
  atomicCompareExchangeWeak atomicExchange atomicLoad atomicMax atomicMin atomicOr atomicStore atomicSub atomicXor`;

/** What the fixed parts of a shader declare. */
const OURS = `main args Arguments local_id local_index group_id global_id dispatched_id invocation work_item WorkItem item
  items always_zero resume finished waiting kinds all_arrived waiting_kinds round_kinds`;

/** Hands out identifiers that are valid, distinct, and as near to the source's as can be. */
export class Names {
  private readonly taken = new Set([...`${RESERVED} ${OURS}`.split(/\s+/), ...LIBRARY.keys()]);
  private readonly counts = new Map<string, number>();

  fresh(wanted: string): string {
    const stem = wanted.replace(/\W+/g, '_').replace(/^[_\d]+|_+$/g, '') || 'value';
    return this.taken.has(stem) ? this.numbered(`${stem}_`, 2) : this.take(stem);
  }

  temporary(): string {
    return this.numbered('t', 1);
  }

  private numbered(stem: string, first: number): string {
    let count = this.counts.get(stem) ?? first;
    while (this.taken.has(`${stem}${count}`)) count++;
    this.counts.set(stem, count + 1);
    return this.take(`${stem}${count}`);
  }

  private take(name: string): string {
    this.taken.add(name);
    return name;
  }
}
