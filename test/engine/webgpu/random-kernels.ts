// Writes SYCL programs of random, race-free kernels. Each prints one checksum for each kernel.
import { Random } from '../../support/random';

const TYPES = ['uint8_t', 'int8_t', 'uint16_t', 'int16_t', 'uint32_t', 'int32_t', 'uint64_t', 'int64_t'];
const CONSTANTS = [
  '0',
  '1',
  '2',
  '7',
  '-1',
  '255',
  '-129',
  '65536',
  '0x7fffffff',
  '0x80000000u',
  '0x123456789abcdefll',
];
const VARIABLES = 5;
/** The last needs more invocations than many adapters have. */
const GROUP_SIZES = [16, 24, 64, 320];

/** Values on which a group or a sub-group agrees. WGSL can prove that only of the first two. */
const AGREEMENTS = ['2', 'group.get_group_id(0) + 1', 'counts[group.get_group_id(0)]', 'sub.get_group_id()[0] % 3'];

/** Which work-items are sure to be at a place together. */
type Together = 'group' | 'sub-group' | 'none';

class KernelWriter {
  private counters = 0;
  private labels: string[] = [];
  private labelCount = 0;
  private readonly agreements: string[];

  constructor(private readonly random: Random) {
    this.agreements = AGREEMENTS.slice(0, random.pick([2, 4]));
  }

  write(): string {
    const body = this.block(3, 'group', false, 5);
    const variables = Array.from({ length: VARIABLES }, (_, index) => index);
    return `
      ${variables.map((index) => `${this.random.pick(TYPES)} v${index} = in[(id * ${2 * index + 1}) % N];`).join(' ')}
      ${Array.from({ length: this.counters }, (_, index) => `int c${index} = 0;`).join(' ')}
      ${this.random.pick(TYPES)} own[4] = {1, 2, 3, 4};
      uint32_t words[2] = {5, 6};
      ${body}
      out[id] = ${variables.map((index) => `uint64_t(v${index}) * ${2 * index + 3}`).join(' + ')} + own[id % 4] + words[id % 2];`;
  }

  private variable(): string {
    return `v${this.random.below(VARIABLES)}`;
  }

  private value(depth = 2): string {
    const { random } = this;
    if (depth === 0) return random.below(4) > 0 ? this.variable() : `(${random.pick(CONSTANTS)})`;
    const inner = (): string => this.value(random.below(depth));
    return random.pick([
      () => `(${inner()} ${random.pick(['+', '-', '*', '&', '|', '^'])} ${inner()})`,
      () => `(${this.variable()} ${random.pick(['+', '-', '*'])} ${inner()})`,
      () => `(${this.variable()} ${random.pick(['/', '%'])} (${inner()} | 1))`,
      () => `(${this.variable()} ${random.pick(['/', '%'])} ${random.pick(['3', '8', '8u', '-4'])})`,
      () => `(${this.variable()} ${random.pick(['<<', '>>'])} (${inner()} & 31))`,
      () => `(${random.pick(['uint64_t', 'int64_t'])}(${inner()}) ${random.pick(['<<', '>>'])} (${inner()} & 63))`,
      () => `${random.pick(TYPES)}(${inner()})`,
      () => `(${this.condition(depth - 1)} ? ${inner()} : ${inner()})`,
      () => `${random.pick(['~', '-', '!'])}(${inner()})`,
      () => `int64_t(float(${inner()}) * 0.25f)`,
      () => `sycl::${random.pick(['clz', 'ctz', 'popcount'])}(${this.variable()})`,
      () => `own[${inner()} & 3]`,
      () => `((const ${random.pick(TYPES)} *)in)[${inner()} & 63]`,
      () => `(${this.condition(0)} ? (const uint32_t *)in : words)[${inner()} & 1]`,
    ])();
  }

  private condition(depth = 1): string {
    const { random } = this;
    if (depth > 0 && random.below(2) === 0) {
      return `(${this.condition(depth - 1)} ${random.pick(['&&', '||'])} ${this.condition(depth - 1)})`;
    }
    if (random.below(2) === 0) return `(${this.variable()} >> ${random.below(6)} & 1)`;
    return `(${this.variable()} ${random.pick(['<', '<=', '>', '>=', '==', '!='])} ${this.value(depth)})`;
  }

  private block(depth: number, together: Together, inLoop: boolean, count = 1 + this.random.below(3)): string {
    const label = `end${this.labelCount++}`;
    if (together === 'none') this.labels.push(label);
    const statements = Array.from({ length: count }, () => this.statement(depth, together, inLoop));
    if (together === 'none') this.labels.pop();
    return `{\n${statements.join('\n')}\n${label}:; }`;
  }

  private statement(depth: number, together: Together, inLoop: boolean): string {
    const { random } = this;
    const [a, b] = [this.variable(), this.variable()];
    const choices = [
      () => `${a} ${random.pick(['=', '+=', '^=', '-='])} ${this.value()};`,
      () => `${a} += ${this.value()};`,
      () => `{ auto kept = ${a}; ${a} = ${b}; ${b} = kept; }`,
      () => `own[${this.value(1)} & 3] = ${this.value(1)};`,
      () => `((uint8_t *)words)[${this.value(1)} & 7] ^= ${a};`,
      () => `bytes[id] += ${a};`,
    ];
    if (together === 'none') {
      choices.push(() => `if (${this.condition()}) goto ${random.pick(this.labels)};`);
      if (inLoop) choices.push(() => `if (${this.condition()}) ${random.pick(['break', 'continue'])};`);
    } else {
      choices.push(() => `${a} = sycl::permute_group_by_xor(sub, uint32_t(${b}), 1);`);
    }
    if (together === 'group') {
      const barrier = 'sycl::group_barrier(group);';
      choices.push(() => `tile[me] = ${b}; ${barrier} ${a} ^= tile[(me + ${1 + random.below(9)}) % size]; ${barrier}`);
    }
    const nests = depth > 0 && random.below(5) < depth + 1;
    return nests ? this.compound(depth - 1, together, inLoop) : random.pick(choices)();
  }

  private compound(depth: number, together: Together, inLoop: boolean): string {
    const { random } = this;
    const counter = `c${this.counters++}`;
    const apart = (loops = inLoop): string => this.block(depth, 'none', loops);
    const choices = [
      () => `if (${this.condition()}) ${apart()}`,
      () => `if (${this.condition()}) ${apart()} else ${apart()}`,
      () => `for (${counter} = 0; ${counter} < (${this.value(1)} & 3); ++${counter}) ${apart(true)}`,
      () => `${counter} = 0; do ${apart(true)} while (++${counter} < 3 && ${this.condition()});`,
      () => `switch (${this.variable()} & 3) { case 0: ${apart()} case 1: ${apart()} break; default: ${apart()} }`,
      // A loop with two ways in.
      () => `${counter} = 0; if (${this.condition()}) goto in_${counter};
        while (++${counter} < 3) { ${this.variable()} += 3; in_${counter}: ${apart(true)} }`,
    ];
    if (together === 'none' || random.below(2) === 0) return random.pick(choices)();
    const agreed = random.pick(this.agreements);
    const inner = (): string => this.block(depth, agreed.startsWith('sub') ? 'sub-group' : together, false);
    if (random.below(2) === 0) return `if ((${agreed}) & 1) ${inner()} else ${inner()}`;
    return `for (${counter} = 0; ${counter} < ${agreed}; ++${counter}) ${inner()}`;
  }
}

export function randomProgram(seed: number, kernels: number): string {
  const random = new Random(seed);
  const launches = Array.from({ length: kernels }, () => {
    const size = random.pick(GROUP_SIZES);
    return `check(${size}, [=](sycl::nd_item<1> it, uint32_t *tile) {
      auto group = it.get_group();
      auto sub = it.get_sub_group();
      const uint32_t id = it.get_global_id(0), me = it.get_local_id(0), size = ${size};
      ${new KernelWriter(random).write()}
      if (id == 0) counts[2] = 1; // so that WGSL cannot trust what it reads there
    });`;
  });
  return `#include <sycl/sycl.hpp>
int main() {
  constexpr uint32_t N = 640;
  sycl::queue q;
  auto *in = sycl::malloc_shared<uint64_t>(N, q), *out = sycl::malloc_shared<uint64_t>(N, q);
  auto *bytes = sycl::malloc_shared<uint8_t>(N, q);
  auto *counts = sycl::malloc_shared<int>(3, q);
  for (uint32_t i = 0; i < N; ++i) in[i] = (i + 1) * 0x9e3779b97f4a7c15ull >> i % 61, bytes[i] = i;
  counts[0] = 2, counts[1] = 1;
  auto check = [&](size_t size, auto body) {
    q.submit([&](sycl::handler &cgh) {
      sycl::local_accessor<uint32_t> tile(size, cgh);
      cgh.parallel_for(sycl::nd_range<1>{2 * size, size}, [=](sycl::nd_item<1> it) { body(it, &tile[0]); });
    }).wait();
    uint64_t sum = 0;
    for (size_t i = 0; i < 2 * size; ++i) sum = sum * 1099511628211ull + out[i] + bytes[i];
    std::cout << sum << '\\n';
  };
  ${launches.join('\n')}
  for (void *memory : std::initializer_list<void *>{in, out, bytes, counts}) sycl::free(memory, q);
}
`;
}
