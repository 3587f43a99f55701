// Kernel squares_kernel (forms.cpp:8)

struct Arguments {
  n: i32,
}

@group(0) @binding(0) var<uniform> args: Arguments;
@group(0) @binding(1) var<storage, read> in: array<i32>;
@group(0) @binding(2) var<storage, read_write> out: array<i32>;
var<private> sums: array<u32, 2>;

@compute @workgroup_size(1)
fn main() {
  let n = args.n;
  fill_words_sums(0u, 0u, 2u);
  for (var i = 0; i < n; i++) {
    let x = in[i];
    let t1 = i % 2;
    sums[t1] += u32(x * x);
  }
  out[0u] = i32(sums[0u] - sums[1u]);
}

fn fill_words_sums(at_: u32, value_: u32, count_: u32) {
  for (var i_ = 0u; i_ < count_; i_++) {
    sums[at_ + i_] = (value_ & 0xffu) * 0x01010101u;
  }
}
