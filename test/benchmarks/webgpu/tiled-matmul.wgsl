const N = 256u;
const T = 16u;

@group(0) @binding(1) var<storage, read> a: array<f32>;
@group(0) @binding(2) var<storage, read> b: array<f32>;
@group(0) @binding(3) var<storage, read_write> c: array<f32>;
var<workgroup> tile_a: array<array<f32, T>, T>;
var<workgroup> tile_b: array<array<f32, T>, T>;

@compute @workgroup_size(T, T)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(local_invocation_id) me: vec3u) {
  var sum = 0.0;
  for (var tile = 0u; tile < N; tile += T) {
    tile_a[me.y][me.x] = a[id.y * N + tile + me.x];
    tile_b[me.y][me.x] = b[(tile + me.y) * N + id.x];
    workgroupBarrier();
    for (var k = 0u; k < T; k++) {
      sum += tile_a[me.y][k] * tile_b[k][me.x];
    }
    workgroupBarrier();
  }
  c[id.y * N + id.x] = sum;
}
