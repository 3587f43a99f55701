const W = 256u;

@group(0) @binding(1) var<storage, read> values: array<i32>;
@group(0) @binding(2) var<storage, read_write> total: atomic<i32>;
var<workgroup> tile: array<i32, W>;

@compute @workgroup_size(W)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(local_invocation_index) me: u32) {
  tile[me] = values[id.x];
  for (var stride = W / 2u; stride > 0u; stride >>= 1u) {
    workgroupBarrier();
    if me < stride {
      tile[me] += tile[me + stride];
    }
  }
  if me == 0u {
    atomicAdd(&total, tile[0]);
  }
}
