// The kernels of kernels.cpp in OpenCL C, where dimension 0 is the one that varies fastest.

kernel void nothing(global int *out) { out[0] = 0; }

kernel void vector_add(global const float *left, global const float *right, global float *sum) {
  const size_t i = get_global_id(0);
  sum[i] = left[i] + right[i];
}

kernel void tiled_matmul(global const float *left, global const float *right, global float *product) {
  enum { Side = 128, Tile = 16 };
  local float left_tile[Tile][Tile], right_tile[Tile][Tile];
  const size_t row = get_global_id(1), column = get_global_id(0), y = get_local_id(1), x = get_local_id(0);
  float sum = 0;
  for (size_t start = 0; start < Side; start += Tile) {
    left_tile[y][x] = left[row * Side + start + x];
    right_tile[y][x] = right[(start + y) * Side + column];
    barrier(CLK_LOCAL_MEM_FENCE);
    for (size_t k = 0; k < Tile; ++k)
      sum += left_tile[y][k] * right_tile[k][x];
    barrier(CLK_LOCAL_MEM_FENCE);
  }
  product[row * Side + column] = sum;
}

kernel void convolution(global const float *picture, global const float *weights, global float *blurred) {
  enum { Side = 256, Width = 5, Padded = Side + Width - 1 };
  const size_t row = get_global_id(1), column = get_global_id(0);
  float sum = 0;
  for (size_t y = 0; y < Width; ++y)
    for (size_t x = 0; x < Width; ++x)
      sum += picture[(row + y) * Padded + column + x] * weights[y * Width + x];
  blurred[row * Side + column] = sum;
}

kernel void tree_reduction(global const int *values, global int *total) {
  enum { Group = 256 };
  local int partial[Group];
  const size_t own = get_local_id(0);
  partial[own] = values[get_global_id(0)];
  for (size_t stride = Group / 2; stride > 0; stride /= 2) {
    barrier(CLK_LOCAL_MEM_FENCE);
    if (own < stride)
      partial[own] += partial[own + stride];
  }
  if (own == 0)
    atomic_add(total, partial[0]);
}
