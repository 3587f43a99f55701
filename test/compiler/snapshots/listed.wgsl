// Kernel saxpy_kernel (listed.cpp:15)
// Shown for work-groups of 64. Each launch compiles in its own sizes.

struct Arguments {
  global_range: u32,
  a: f32,
}

@group(0) @binding(0) var<uniform> args: Arguments;
@group(0) @binding(1) var<storage, read_write> y: array<f32>;
@group(0) @binding(2) var<storage, read> x: array<f32>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) global_id: vec3u) {
  let i = global_id.x;
  if i >= args.global_range {
    return;
  }
  y[i] = args.a * x[i] + y[i];
}

// Kernel transpose_kernel (listed.cpp:22)
// Shown for work-groups of 8 x 8. Each launch compiles in its own sizes.

struct Arguments {
  tile_range_1: u32,
  in_extent_1: u32,
  out_extent_1: u32,
}

@group(0) @binding(0) var<uniform> args: Arguments;
@group(0) @binding(1) var<storage, read> in: array<f32>;
@group(0) @binding(2) var<storage, read_write> out: array<f32>;
override tile_length: u32;
var<workgroup> tile: array<f32, tile_length>;

@compute @workgroup_size(8, 8)
fn main(
  @builtin(global_invocation_id) global_id: vec3u,
  @builtin(workgroup_id) group_id: vec3u,
  @builtin(local_invocation_id) local_id: vec3u,
) {
  tile[local_id.y * args.tile_range_1 + local_id.x] = in[global_id.y * args.in_extent_1 + global_id.x];
  workgroupBarrier();
  out[(group_id.x * 8u + local_id.y) * args.out_extent_1 + (group_id.y * 8u + local_id.x)] = tile[local_id.x * args.tile_range_1 + local_id.y];
}

// Kernel mandelbrot_kernel (listed.cpp:31)
// Shown for work-groups of 8 x 8. Each launch compiles in its own sizes.

struct Arguments {
  global_range_y: u32,
  global_range_x: u32,
  limit: i32,
  width: i32,
}

@group(0) @binding(0) var<uniform> args: Arguments;
@group(0) @binding(1) var<storage, read_write> counts: array<i32>;

@compute @workgroup_size(8, 8)
fn main(@builtin(global_invocation_id) global_id: vec3u) {
  let limit = args.limit;
  let row = i32(global_id.y);
  let column = i32(global_id.x);
  if !(u32(row) < args.global_range_y && u32(column) < args.global_range_x) {
    return;
  }
  var re = 0.0f;
  var im = 0.0f;
  var count = 0;
  loop {
    let t1 = re * re;
    let t2 = im * im;
    if !(count < limit && t1 + t2 <= 4.0f) {
      break;
    }
    im = 2.0f * re * im + (f32(row) / 32.0f - 1.0f);
    re = t1 - t2 + (f32(column) / 32.0f - 1.5f);
    count++;
  }
  counts[row * args.width + column] = count;
}

// Kernel search_kernel (listed.cpp:45)
// Shown for work-groups of 64. Each launch compiles in its own sizes.

struct Arguments {
  global_range: u32,
  rows: i32,
}

@group(0) @binding(0) var<uniform> args: Arguments;
@group(0) @binding(1) var<storage, read_write> found: array<i32>;
@group(0) @binding(2) var<storage, read> table: array<i32>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) global_id: vec3u) {
  let rows = args.rows;
  let wanted = global_id.x;
  if wanted >= args.global_range {
    return;
  }
  found[wanted] = -1;
  for (var row = 0; row < rows; row++) {
    let t1 = row * 8;
    if table[t1] >= 0 {
      for (var column = 0; column < 8; column++) {
        if table[t1 + column] == i32(wanted) {
          found[wanted] = row;
          return;
        }
      }
    }
  }
}

// Kernel bounce_kernel (listed.cpp:61)
// Shown for work-groups of 64. Each launch compiles in its own sizes.

struct Arguments {
  global_range: u32,
  step: f32,
}

@group(0) @binding(0) var<uniform> args: Arguments;
@group(0) @binding(1) var<storage, read_write> particles: array<u32>;
@group(0) @binding(2) var<storage, read_write> energy: array<atomic<u32>>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) global_id: vec3u) {
  let i = global_id.x;
  if i >= args.global_range {
    return;
  }
  var taken = false;
  let particle_index = i * 3u;
  let t1 = particle_index + 1u;
  particles[particle_index] = bitcast<u32>(bitcast<f32>(particles[particle_index]) + bitcast<f32>(particles[t1]) * args.step);
  if bitcast<f32>(particles[particle_index]) < 0.0f {
    taken = true;
  } else if bitcast<f32>(particles[particle_index]) > 1.0f {
    taken = true;
  }
  if taken {
    particles[t1] = bitcast<u32>(-bitcast<f32>(particles[t1]));
    let t2 = particle_index + 2u;
    particles[t2]++;
  }
  atomic_add_f32_energy(0u, bitcast<f32>(particles[t1]) * bitcast<f32>(particles[t1]));
}

fn atomic_add_f32_energy(at_: u32, value_: f32) -> f32 {
  var bits_ = atomicLoad(&energy[at_]);
  loop {
    let old_ = bitcast<f32>(bits_);
    let seen_ = compare_exchange_energy(at_, bitcast<u32>(old_ + value_), bits_);
    if seen_ == bits_ {
      return old_;
    }
    bits_ = seen_;
  }
}

fn compare_exchange_energy(at_: u32, value_: u32, expected_: u32) -> u32 {
  loop {
    let attempt_ = atomicCompareExchangeWeak(&energy[at_], expected_, value_);
    if attempt_.exchanged || attempt_.old_value != expected_ {
      return attempt_.old_value;
    }
  }
}

// Kernel histogram_kernel (listed.cpp:73)
// Shown for work-groups of 64. Each launch compiles in its own sizes.

struct Arguments {
  global_range: u32,
}

@group(0) @binding(0) var<uniform> args: Arguments;
@group(0) @binding(1) var<storage, read_write> bins: array<atomic<u32>>;
@group(0) @binding(2) var<storage, read_write> pixels: array<atomic<u32>>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) global_id: vec3u) {
  let i = global_id.x;
  if i >= args.global_range {
    return;
  }
  atomicAdd(&bins[load_8_pixels(i)], 1u);
  store_8_pixels(i, (255u - load_8_pixels(i)) & 255u);
}

fn load_8_pixels(at_: u32) -> u32 {
  let shift_ = (at_ & 3u) * 8u;
  return (atomicLoad(&pixels[at_ >> 2u]) >> shift_) & 0xffu;
}

fn store_8_pixels(at_: u32, value_: u32) {
  let shift_ = (at_ & 3u) * 8u;
  let old_ = atomicLoad(&pixels[at_ >> 2u]);
  let change_ = (old_ ^ (value_ << shift_)) & (0xffu << shift_);
  atomicXor(&pixels[at_ >> 2u], change_);
}

// Kernel list_kernel (listed.cpp:80)
// Shown for work-groups of 64. Each launch compiles in its own sizes.

struct Arguments {
  global_range: u32,
  heads_start: u32,
  heap_address: u32,
  sums_start: u32,
}

@group(0) @binding(0) var<uniform> args: Arguments;
@group(0) @binding(1) var<storage, read_write> heap: array<u32>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) global_id: vec3u) {
  let heap_address = args.heap_address;
  let i = global_id.x;
  if i >= args.global_range {
    return;
  }
  let t1 = i * 2u;
  let t2 = load_64_heap(args.heads_start + t1);
  var node = t2.x;
  var sum = vec2u(0u, 0u);
  var t3 = t2;
  loop {
    let node_offset = node - heap_address;
    if !any(t3 != vec2u(0u, 0u)) {
      break;
    }
    let t4 = load_64_heap((node_offset + 8u) >> 2u);
    node = t4.x;
    sum = i64_add(sum, i64_from_i32(i32(heap[node_offset >> 2u])));
    t3 = t4;
  }
  store_64_heap(args.sums_start + t1, sum);
}

fn load_64_heap(at_: u32) -> vec2u {
  return vec2u(heap[at_], heap[at_ + 1u]);
}

fn store_64_heap(at_: u32, value_: vec2u) {
  heap[at_] = value_.x;
  heap[at_ + 1u] = value_.y;
}

fn i64_add(a: vec2u, b: vec2u) -> vec2u {
  let low = a.x + b.x;
  return vec2u(low, a.y + b.y + u32(low < a.x));
}

fn i64_from_i32(value: i32) -> vec2u {
  return vec2u(u32(value), u32(value >> 31u));
}

// Kernel drain_kernel (listed.cpp:89)
// Shown for work-groups of 64. Each launch compiles in its own sizes.

@group(0) @binding(1) var<storage, read_write> left: array<i32>;

// A work-item returns at each barrier, and is called again once the others have come to it too.
// `resume` is then the barrier's number, which is odd if only a sub-group waits there.
struct WorkItem {
  finished: bool,
  resume: u32,
}

var<private> item: WorkItem;
// Bit 0 says that some work-item waits for its work-group, and bit 1 that one waits for its sub-group.
var<workgroup> waiting_kinds: atomic<u32>;
var<workgroup> round_kinds: u32;

fn work_item(local_index: u32, group_id: vec3u) {
  let local_id = vec3u(local_index, 0u, 0u);
  let global_id = group_id * vec3u(64, 1, 1) + local_id;
  if item.resume <= 4u {
    loop {
      if item.resume == 0u {
        if left[0u] <= 0 {
          break;
        }
        item.resume = 2u;
        return;
      }
      if item.resume == 2u {
        item.resume = 0u;
      }
      if item.resume == 0u {
        if local_index == 0u {
          left[0u]--;
        }
        item.resume = 4u;
        return;
      }
      if item.resume == 4u {
        item.resume = 0u;
      }
    }
  }
}

@compute @workgroup_size(64)
fn main(
  @builtin(local_invocation_index) invocation: u32,
  @builtin(workgroup_id) group_id: vec3u,
) {
  var all_arrived = true;
  loop {
    var waiting = 0u;
    let local_index = invocation;
    if !item.finished && (all_arrived || (item.resume & 1u) == 1u) {
      work_item(local_index, group_id);
      item.finished = item.resume == 0u;
    }
    waiting |= u32(!item.finished) << (item.resume & 1u);
    atomicOr(&waiting_kinds, waiting);
    storageBarrier();
    workgroupBarrier();
    if invocation == 0u {
      round_kinds = atomicExchange(&waiting_kinds, 0u);
    }
    let kinds = workgroupUniformLoad(&round_kinds);
    if kinds == 0u {
      break;
    }
    all_arrived = kinds == 1u;
  }
}

// Kernel double_kernel (listed.cpp:100)
// It runs on the CPU because it computes with double, which WGSL does not have (listed.cpp:100).
