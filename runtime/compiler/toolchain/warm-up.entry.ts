// V8 compiles each function of LLVM's when it is first called, and threads share the result. So while a first build
// reads its headers, this thread takes a small program through every later step, and throws the result away.
import { workerData } from 'node:worker_threads';
import { nodePlatform } from '../../platform/node/node-platform';
import { codeGenerationFlags, DEBUG_FLAGS, IR_FLAGS, languageFlags } from './clang-flags';
import { BUILD_FOLDER } from './compiler-files';
import { LlvmTools } from './llvm-tools';

const PROGRAM = `
template <bool> struct enable {};
template <> struct enable<true> { using type = int; };
struct shape { virtual ~shape() {} };
namespace outer {
enum class mode { read, write };
template <class T, int Count = 2> struct list : shape {
  T items[Count]{};
  template <class... Rest, typename enable<(sizeof...(Rest) < Count)>::type = 0>
  constexpr list(T first, Rest... rest) : items{first, static_cast<T>(rest)...} {}
  T *begin() noexcept { return items; }
  T *end() noexcept { return items + Count; }
  T &operator[](unsigned long index) { return items[index]; }
  explicit operator bool() const { return items[0] != 0 && Count > 1; }
  friend list operator+(list left, const list &right) { return left[0] += right.items[0], left; }
};
template <class Step> auto apply(Step &&step) -> decltype(step(0)) { return step(1); }
}
extern "C" int print(const char *, ...);
constexpr long long scale(int by) { return by < 2 ? 1 : by * scale(by - 1); }
static double total = scale(4);
int main() {
  outer::list numbers{1.5f, 2};
  const auto mode = outer::mode::read;
  for (auto number : numbers + numbers) total += number / 3;
  try {
    for (int index = 0; index < 2; ++index)
      if (numbers && mode != outer::mode::write)
        outer::apply([&, index](auto step) { return print("%f", numbers[index % 2 * step]); });
    delete new outer::list<char>('a');
  } catch (const shape &) {
    return 1;
  }
}`;

const tools = new LlvmTools(nodePlatform, () => workerData as WebAssembly.Module);
const file = `${BUILD_FOLDER}/input.o`;
const steps = [
  ['clang', [...languageFlags('c++17'), ...IR_FLAGS, ...DEBUG_FLAGS, '-x', 'c++']],
  ['clang', codeGenerationFlags('-O0')],
  ['link', ['--no-entry', '--export-all', '--allow-undefined', '--strip-all', '--threads=1']],
] as const;

let input: Uint8Array = Buffer.from(PROGRAM);
for (const [tool, args] of steps) {
  const { output, messages } = tools[tool]([...args, file], { trees: [new Map([[file, input]])] });
  if (!output) throw new Error(`Warming up failed:\n${messages}`);
  input = output;
}
