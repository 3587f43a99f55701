// The compiled tier leaves out the checks that a launch is known to pass. It must leave out no others.
import assert from 'node:assert/strict';
import path from 'node:path';
import { Random, seeds } from '../../support/random';
import { runProgram } from '../../support/run-program';
import { scratchFolder } from '../../support/scratch-folder';

const PRELUDE = `#include <sycl/sycl.hpp>
using namespace sycl;
int main() {
  queue q;
  int *out = malloc_shared<int>(4096, q) + 2048;`.split('\n');

/** A kernel whose work-items write one element and read or write another, each at a sum of scaled ids. */
function randomKernel(random: Random) {
  const kind = random.pick(['range', 'nd-range', 'local', 'local with a barrier']);
  const local = [1 + random.below(3), 1 + random.below(3)];
  const groups = kind === 'range' ? [1, 1] : [1 + random.below(2), 1 + random.below(3)];
  if (kind === 'range') local[1] = 33 + random.below(3);
  // Each factor is near the least that keeps work-items apart.
  const [extents, factors, width] = [[...local, ...groups], [0, 0, 0, 0], 1 + random.below(2)];
  let span = width;
  for (const axis of random.pick([
    [1, 0, 3, 2],
    [1, 3, 0, 2],
    [0, 2, 1, 3],
    [3, 2, 1, 0],
  ])) {
    factors[axis] = (span + random.pick([0, 0, 0, 0, 1, -1])) * random.pick([1, 1, -1]);
    span += Math.abs(factors[axis]) * (extents[axis] - 1);
  }
  const [shift, reads] = [random.pick([0, width - 1, width - 1, width]), random.below(2) === 0];

  const ids =
    kind === 'range'
      ? ['it[0]', 'it[1]', '0', '0']
      : ['it.get_local_id(0)', 'it.get_local_id(1)', 'it.get_group(0)', 'it.get_group(1)'];
  const index = ids.map((id, axis) => `int(${id}) * f[${axis}]`).join(' + ');
  const memory = kind.startsWith('local') ? 'tile[2048 + i' : 'out[i';
  const barrier = kind === 'local with a barrier' ? 'group_barrier(it.get_group());' : '';
  const second = reads ? `int copy = ${memory} + shift]; (void)copy;` : `${memory} + shift] = 2;`;
  const global = local.map((extent, dimension) => extent * groups[dimension]);
  const launch =
    kind === 'range'
      ? `range<2>(${global}), [=](id<2> it)`
      : `nd_range<2>({${global}}, {${local}}), [=](nd_item<2> it)`;
  const line = `q.submit([&](handler &h) { local_accessor<int> tile(4096, h); int f[] = {${factors}}, shift = ${shift};
    h.parallel_for(${launch} { int i = ${index}; ${memory}] = 1; ${barrier} ${second} }); }).wait();`;

  const items: { group: number; at: number }[] = [];
  for (let linear = 0; linear < global[0] * global[1]; linear++) {
    const id = extents.map(
      (extent, axis) => Math.floor(linear / extents.slice(0, axis).reduce((a, b) => a * b, 1)) % extent,
    );
    items.push({ group: id[2] * groups[1] + id[3], at: id.reduce((sum, each, axis) => sum + each * factors[axis], 0) });
  }
  const clash = (a, b) =>
    kind.startsWith('local') && a.group !== b.group ? false : a.at === b.at || (!barrier && a.at + shift === b.at);
  return { line: line.replace('\n', ''), races: items.some((a) => items.some((b) => a !== b && clash(a, b))) };
}

async function linesWith(code, lines) {
  const folder = scratchFolder({ 'kernels.cpp': [...PRELUDE, ...lines, 'free(out - 2048, q); }'].join('\n') });
  const { report } = await runProgram(path.join(folder, 'kernels.cpp'));
  assert.deepEqual(
    report.findings.filter((finding) => finding.code !== code),
    [],
  );
  return report.findings.map(({ line }) => line - PRELUDE.length - 1);
}

/** Each line that should give a finding ends in a comment. */
async function checkMarked(code, text) {
  const lines = text.split('\n');
  assert.deepEqual(
    await linesWith(code, lines),
    lines.flatMap((line, index) => (line.includes('//') ? [index] : [])),
  );
}

describe('checks that a launch is known to pass', () => {
  for (const seed of seeds(1)) {
    it(`finds just the races that brute force does, seed ${seed}`, async () => {
      const random = new Random(seed);
      const kernels = Array.from({ length: 32 }, () => randomKernel(random));
      const racy = kernels.flatMap(({ races }, index) => (races ? [index] : []));
      assert.ok(racy.length > 3 && racy.length < 29, `${racy.length} of the kernels race`);
      assert.deepEqual(
        await linesWith(
          'data-race',
          kernels.map(({ line }) => line),
        ),
        racy,
      );
    });
  }

  it('judges each launch by its own arguments', () =>
    checkMarked(
      'data-race',
      `for (int step : {1, 2, 0}) q.parallel_for(8, [=](id<1> i) { out[i * step] = 1; }).wait(); // all write out[0]
      int *other = malloc_shared<int>(16, q);
      for (int *in : {other, out, out + 1}) q.parallel_for(8, [=](id<1> i) { out[i] = in[i]; }).wait(); // they overlap
      q.parallel_for(8, [=](id<1> i) { out[unsigned(i) * 0x80000000u * 2] = 1; }).wait(); // the indices wrap
      for (size_t n : {size_t(1) << 32, size_t(1)}) q.parallel_for(8, [=](id<1> i) { out[i[0] * (n >> 32)] = 1; }).wait(); // the high half decides
      q.parallel_for(8, [=](id<1> i) { out[i] = 1; (i == 3 ? out : other)[i + 1] = 2; }).wait(); // either pointer
      using counter = atomic_ref<int, memory_order::relaxed, memory_scope::device>;
      q.parallel_for(8, [=](id<1> i) { counter(out[0])++; other[i] = 1; }).wait();
      q.parallel_for(8, [=](id<1> i) { counter(out[0])++; other[i] = out[0]; }).wait(); // a plain read beside atomics
      using near = atomic_ref<int, memory_order::relaxed, memory_scope::work_group>;
      q.parallel_for(nd_range<1>(8, 4), [=](nd_item<1>) { near(out[0])++; }).wait(); // the scope is too narrow
      q.submit([&](handler &h) { local_accessor<int> tile(4, h); h.parallel_for(nd_range<1>(4, 4), [=](nd_item<1> it) {
        size_t i = it.get_local_id(0);
        tile[i] = 1; it.barrier(access::fence_space::global_space); out[i] = tile[3 - i]; // the wrong fence
      }); }).wait();
      free(other, q);`,
    ));

  it('follows garbage into memory that was all written', () =>
    checkMarked(
      'uninitialized-read',
      `int *a = malloc_device<int>(8, q);
      int *b = malloc_device<int>(8, q);
      int *c = malloc_device<int>(8, q);
      int *d = malloc_device<int>(8, q), *garbage = malloc_device<int>(8, q);
      for (int *p : {a, b, c}) q.fill(p, 1, 8).wait();
      q.parallel_for(8, [=](id<1> i) { a[i] += b[i] + c[i]; }).wait();
      q.single_task([=] { a[7] = garbage[0]; }).wait();
      q.parallel_for(7, [=](id<1> i) { out[i] = a[i] + 1; }).wait();
      q.parallel_for(8, [=](id<1> i) { out[i] = a[i] + 1; }).wait(); // copied by a kernel
      q.copy(garbage, b + 2, 1).wait();
      q.parallel_for(8, [=](id<1> i) { out[i] = b[i] + 1; }).wait(); // copied in part
      q.copy(garbage, c, 8).wait();
      q.parallel_for(8, [=](id<1> i) { out[i] = c[i] + 1; }).wait(); // copied whole
      q.parallel_for(7, [=](id<1> i) { d[i + 1] = 1; }).wait();
      q.parallel_for(8, [=](id<1> i) { out[i] = d[i] + 1; }).wait(); // all but one written
      for (int *p : {a, b, c, d, garbage}) free(p, q);`,
    ));
});
