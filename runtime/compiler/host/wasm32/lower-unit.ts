// Clang compiles for wasm64, so that programs see the sizes and layouts of a 64-bit machine. This turns its IR into IR
// for a 32-bit memory that keeps those layouts: a pointer has 32 bits in a register, and 8 bytes wherever it is stored.
import { linkedName } from '../../abi/c-library';
import { parseModule } from '../../llvm/module';
import { widenedGlobal } from './globals';
import { InstructionLowering } from './instructions';
import { widenedType } from './ir-text';

const TARGET = [
  'target datalayout = "e-m:e-p:32:32-p10:8:8-p20:8:8-i64:64-i128:128-n32:64-S128-ni:1:10:20"',
  'target triple = "wasm32-unknown-wasip1"',
];

/** Strings are matched too, so that an `@` inside one starts no name. */
const C_NAMES = /"[^"]*"|@(?!_Z|__scope_)([A-Za-z_]\w*)(?![-\w.$])/g;
/** LLVM declares an intrinsic by itself where it is called. */
const DROPPED = /^(target |\$|declare .*@llvm\.ptrmask\.)/;

/** A comdat that has lost a member or its name would make the linker discard another unit's. Weak symbols serve. */
function withoutComdat(line: string): string {
  return line.includes(' comdat') ? line.replace(/"[^"]*"|,? comdat\b(\([^)]*\))?/g, keepStrings) : line;
}

function keepStrings(token: string): string {
  return token[0] === '"' ? token : '';
}

export function lowerToWasm32(ir: string): string {
  const module = parseModule(ir);
  const lines = [...module.lines];
  for (const [name, line] of module.globalLines) lines[line] = widenedGlobal(module, name);

  const output = [...TARGET];
  let body: InstructionLowering | undefined;
  for (const line of lines) {
    if (line === '}') body = undefined;
    if (body) output.push(body.lower(line));
    else if (!DROPPED.test(line)) output.push(line[0] === '%' ? widenedType(line) : withoutComdat(line));
    if (line.startsWith('define ')) body = new InstructionLowering(output);
  }
  return output.join('\n').replace(C_NAMES, (token, name?: string) => (name ? `@${linkedName(name)}` : token));
}
