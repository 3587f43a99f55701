// Run after a build, with `npx mocha test/benchmarks/debugger.bench.ts`.
import assert from 'node:assert/strict';
import path from 'node:path';
import { DebugClient } from '../debug/client';
import { scratchFolder } from '../support/scratch-folder';

const SOURCE = `#include <sycl/sycl.hpp>
int main() {
  constexpr size_t n = 256, t = 16, million = 1 << 20;
  sycl::queue q;
  float *a = sycl::malloc_shared<float>(million, q), *c = sycl::malloc_shared<float>(million, q);
  q.fill(a, 1.0f, million).wait();
  q.parallel_for(sycl::range<1>{million}, [=](sycl::id<1> index) {
    size_t i = index[0];
    c[i] = a[i] + i; // add
  }).wait();
  q.submit([&](sycl::handler &cgh) {
    sycl::local_accessor<float, 2> left({t, t}, cgh), right({t, t}, cgh);
    cgh.parallel_for(sycl::nd_range<2>{{n, n}, {t, t}}, [=](sycl::nd_item<2> it) {
      size_t row = it.get_global_id(0), column = it.get_global_id(1), y = row % t, x = column % t;
      float sum = 0; // multiply
      for (size_t start = 0; start < n; start += t) {
        left[y][x] = a[row * n + start + x];
        right[y][x] = a[(start + y) * n + column];
        sycl::group_barrier(it.get_group());
        for (size_t k = 0; k < t; ++k)
          sum += left[y][k] * right[k][x]; // accumulate
        sycl::group_barrier(it.get_group());
      }
      c[row * n + column] = sum; // store
    });
  }).wait();
  q.submit([&](sycl::handler &cgh) {
    sycl::local_accessor<float> tile(256, cgh);
    cgh.parallel_for(sycl::nd_range<1>{million, 256}, [=](sycl::nd_item<1> it) {
      size_t l = it.get_local_id(0), g = it.get_global_id(0);
      tile[l] = g;
      for (size_t stride = 128; stride > 0; stride /= 2) {
        sycl::group_barrier(it.get_group());
        if (l >= stride && l < 2 * stride) // reduce
          tile[l - stride] = sycl::max(tile[l], tile[l - stride]);
      }
      if (g == million - 1)
        c[0] = 0; // rare
    });
  }).wait();
  q.single_task([=] {
    for (int k = 0; k < million; ++k)
      c[k] = 0; // alone
  }).wait();
  for (int k = 0; k < million; ++k)
    c[k] = 1; // host
  sycl::free(a, q);
  sycl::free(c, q);
}`;

describe('the speed of the debugger', () => {
  let program: string;
  let client: DebugClient;

  before(() => (program = path.join(scratchFolder({ 'speed.cpp': SOURCE }), 'speed.cpp')));
  beforeEach(() => (client = new DebugClient()).launch({ program }));
  afterEach(() => client.close());

  function breakAt(marker: string, condition?: string) {
    const line = SOURCE.split('\n').findIndex((text) => text.endsWith(`// ${marker}`)) + 1;
    return client.request('setBreakpoints', { source: { path: program }, breakpoints: [{ line, condition }] });
  }

  /** Milliseconds from a request to the stop that follows it. */
  async function timeToStop(command: string, args = {}): Promise<number> {
    const started = performance.now();
    await client.request(command, { threadId: 2, ...args });
    assert.equal((await client.nextStop()).event, 'stopped');
    return Math.round(performance.now() - started);
  }

  async function timeFirstStop(): Promise<void> {
    const before = process.cpuUsage();
    const milliseconds = await timeToStop('configurationDone');
    const { user, system } = process.cpuUsage(before);
    console.log(`      ${milliseconds} ms, ${Math.round((user + system) / 1000)} ms of CPU`);
  }

  async function timeSteps(command: string, count: number): Promise<void> {
    const times = [];
    while (times.length < count) times.push(await timeToStop(command));
    times.sort((a, b) => a - b);
    console.log(`      ${command}: median ${times[count >> 1]} ms, worst ${times.at(-1)} ms`);
  }

  it('60 steps in a group of 256, and back', async () => {
    await breakAt('multiply');
    await timeToStop('configurationDone');
    await timeSteps('next', 60);
    await timeSteps('stepBack', 60);
  });

  it('60 steps back from the end of a group of 256', async () => {
    await breakAt('store');
    await timeToStop('configurationDone');
    await timeSteps('stepBack', 60);
  });

  const conditions = [
    ['add', '$global_id[0] == 1048575'],
    ['add', 'i == 1048575'],
    ['add', 'a[i] + i == 1048576'],
    ['add', 'c[i] + i == 1048575'],
    ['reduce', 'g == million - 1 && stride == 1'],
    ['reduce', 'tile[l] == million - 1'],
    ['rare', undefined],
  ] as const;
  for (const [marker, condition] of conditions) {
    it(`the last of a million work-items, at ${marker}${condition ? ` if ${condition}` : ''}`, async () => {
      await breakAt(marker, condition);
      await timeFirstStop();
      assert.deepEqual((await client.request('sycl/status')).launch.focus.globalId, [1048575]);
    });
  }

  for (const condition of [
    'row + column == 510 && start + k == 255',
    'right[k][x] + row * n + column == n * n && start + k == 255',
  ]) {
    it(`the last of 16 million rounds of a multiply, if ${condition}`, async () => {
      await breakAt('accumulate', condition);
      await timeFirstStop();
      assert.deepEqual((await client.request('sycl/status')).launch.focus.globalId, [255, 255]);
    });
  }

  for (const marker of ['alone', 'host']) {
    it(`the last of a million rounds of one loop, ${marker}`, async () => {
      await breakAt(marker, 'k == million - 1');
      await timeFirstStop();
      assert.equal((await client.request('evaluate', { expression: 'k' })).result, '1048575');
    });
  }

  it('moving the focus and finding a writer among a million work-items', async () => {
    await breakAt('add');
    await timeToStop('configurationDone');
    console.log(`      focus the last: ${await timeToStop('sycl/focus', { globalId: [1048575] })} ms`);
    console.log(`      last write, by the first: ${await timeToStop('sycl/lastWrite', { expression: 'c[0]' })} ms`);
    await client.request('setBreakpoints', { source: { path: program }, breakpoints: [] });
    const { dataId } = await client.request('dataBreakpointInfo', { name: 'c[1048575]' });
    await client.request('setDataBreakpoints', { breakpoints: [{ dataId }] });
    console.log(`      data breakpoint, met by the last: ${await timeToStop('continue')} ms`);
  });
});
