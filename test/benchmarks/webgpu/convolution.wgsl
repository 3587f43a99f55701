const N = 512u;
const F = 5u;
const P = N + F - 1u;

@group(0) @binding(1) var<storage, read> pixels: array<f32>;
@group(0) @binding(2) var<storage, read> weights: array<f32>;
@group(0) @binding(3) var<storage, read_write> out: array<f32>;

@compute @workgroup_size(16, 16)
fn main(@builtin(global_invocation_id) id: vec3u) {
  var sum = 0.0;
  for (var y = 0u; y < F; y++) {
    for (var x = 0u; x < F; x++) {
      sum += pixels[(id.y + y) * P + id.x + x] * weights[y * F + x];
    }
  }
  out[id.y * N + id.x] = sum;
}
