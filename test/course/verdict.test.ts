import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { formatVerdict } from '../../runtime/course/format-verdict';
import { judgeExercise } from '../../runtime/course/verdict';
import { nodePlatform as platform } from '../../runtime/platform/node/node-platform';
import { scratchFolder } from '../support/scratch-folder';

/** One build stands for many attempts at "print twice the number": the first argument says which. */
const ATTEMPTS = `#include <sycl/sycl.hpp>
int main(int, char *argv[]) {
  const std::string attempt = argv[1];
  const int number = std::stoi(argv[2]);
  sycl::queue queue;
  int *twice = sycl::malloc_shared<int>(4, queue), *given = sycl::malloc_shared<int>(4, queue);
  for (int i = 0; i < 4; ++i) twice[i] = 0, given[i] = 2 * number + (attempt == "reorders" ? 3 - i : i);
  if (attempt == "passes-on") {
    queue.single_task([=, value = 2 * number] { *twice = value; }).wait();
  } else if (attempt == "copies" || attempt == "reorders") {
    queue.parallel_for(4, [=, back = attempt == "reorders"](size_t i) { twice[i] = given[back ? 3 - i : i]; }).wait();
  } else if (attempt != "no-kernel") {
    queue.single_task([=, value = attempt == "constant" ? 21 : number] { *twice = 2 * value; }).wait();
  }
  sycl::free(given, queue);
  if (attempt == "no-kernel" || attempt == "ignored-kernel") *twice = 2 * number;
  for (volatile bool endless = attempt == "endless"; endless;) {}
  while (attempt == "flood") std::cout << std::string(1000, 'x') << std::endl;
  std::cout << "tracing\\ntwice: " << *twice << '\\n';
  if (attempt != "leak") sycl::free(twice, queue);
  return attempt == "returns-3" ? 3 : 0;
}`;

describe('the verdict', () => {
  const folder = scratchFolder({ 'exercise.cpp': ATTEMPTS });

  async function judge(attempt: string, manifest = {}, options = {}) {
    const cases = [21, 5].map((number) => ({ args: [attempt, `${number}`], prints: [`twice: ${2 * number}`] }));
    writeFileSync(path.join(folder, 'exercise.json'), JSON.stringify({ version: 1, cases, ...manifest }));
    return formatVerdict(await judgeExercise(platform, folder, options));
  }

  it('passes results that a kernel computed', async () => {
    assert.match(await judge('honest', { uses: ['shared-memory'] }), /\| twice: 10\n\nPASSED/);
  });

  it('passes a kernel that only puts values in another order', async () => {
    assert.match(await judge('reorders', { uses: ['computation'] }), /PASSED/);
  });

  const failures: [string, RegExp, object?][] = [
    ['no-kernel', /No kernel ran/],
    ['ignored-kernel', /right even when no kernel does anything/],
    ['passes-on', /only pass on values/, { uses: ['computation'] }],
    ['copies', /only pass on values/, { uses: ['computation'] }],
    ['constant', /expected: twice: 10\n {2}printed: {2}twice: 42/],
    ['leak', /found a fault: leak/],
    ['returns-3', /returned 3/],
    ['flood', /more than a megabyte/],
    ['endless', /still running after 0.5 s/, { timeLimit: 0.5 }],
    ['honest', /not done yet.\nNo kernel used a buffer.*\nNo kernel has a barrier/, { uses: ['buffer', 'barrier'] }],
  ];
  for (const [attempt, message, manifest] of failures) {
    it(`fails the attempt "${attempt}" with ${message.source}`, async () => {
      const [, explanation] = (await judge(attempt, manifest)).split('\nFAILED');
      assert.match(explanation, message);
    });
  }

  it('ends at once when it is cancelled', async () => {
    const stopper = new AbortController();
    const progress = ({ kind }) => kind === 'started' && stopper.abort();
    await assert.rejects(judge('endless', {}, { signal: stopper.signal, progress }), { name: 'AbortError' });
  });

  it('asks for computation in a kernel where the solution has it, and only there', async () => {
    writeFileSync(path.join(folder, 'solution.cpp'), ATTEMPTS);
    assert.match(await judge('passes-on'), /PASSED/);
    writeFileSync(path.join(folder, 'solution.cpp'), ATTEMPTS.replace('argv[1]', '"honest"'));
    assert.match(await judge('passes-on'), /FAILED[^]*only pass on values/);
  });

  it("blames a broken solution, and not the learner's program", async () => {
    writeFileSync(path.join(folder, 'solution.cpp'), 'int main() { return oops; }');
    await assert.rejects(judge('honest', { cases: [{ args: ['honest', '1'] }] }), /solution\.cpp gives no results/);
  });
});
