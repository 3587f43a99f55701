// Kernel goto_kernel (control-flow.cpp:6)

struct Arguments {
  n: i32,
}

@group(0) @binding(0) var<uniform> args: Arguments;
@group(0) @binding(1) var<storage, read_write> out: array<i32>;

@compute @workgroup_size(1)
fn main() {
  let n = args.n;
  var i = 0;
  var t1 = select(0u, 1u, (args.n & 1) != 0);
  loop {
    if t1 == 0u {
      if i >= n {
        return;
      }
      out[i] = 0;
      i++;
      t1 = 1u;
    } else {
      out[i] = 1;
      i++;
      t1 = 0u;
    }
  }
}

// Kernel unrolled_kernel (control-flow.cpp:19)

@group(0) @binding(1) var<storage, read> in: array<f32>;
@group(0) @binding(2) var<storage, read_write> out: array<f32>;

@compute @workgroup_size(1)
fn main() {
  let pixel = in[0u];
  let pixel_2 = in[2u];
  out[0u] = pixel + pixel_2;
}

// Kernel leader_kernel (control-flow.cpp:28)
// Shown for work-groups of 64. Each launch compiles in its own sizes.

@group(0) @binding(1) var<storage, read_write> out: array<i32>;

@compute @workgroup_size(64)
fn main(
  @builtin(global_invocation_id) global_id: vec3u,
  @builtin(local_invocation_index) local_index: u32,
) {
  workgroupBarrier();
  let base = out[0u];
  let t1 = base + 1;
  storageBarrier();
  if local_index == 0u {
    out[0u] = t1;
  }
  storageBarrier();
  storageBarrier();
  out[1u + global_id.x] = base;
  workgroupBarrier();
  workgroupBarrier();
}
