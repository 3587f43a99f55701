import { v8 } from './late-modules';

/** Node 20's engine has the fault, and Node 22's has not. */
const FIRST_SOUND_V8 = { major: 12, minor: 4 };
const FIRST_V8_WITH_HINTS = 14;

/**
 * An older V8 may collect garbage in the middle of a WebAssembly loop, move the loop's instance, and then use its old
 * address, which ends the whole process. So objects may move only in collections that interrupt no code.
 */
export function avoidEngineFaults(): void {
  const [major, minor] = process.versions.v8.split('.').map(Number);
  if (major < FIRST_SOUND_V8.major || (major === FIRST_SOUND_V8.major && minor < FIRST_SOUND_V8.minor))
    v8().setFlagsFromString('--no-compact-with-stack');
}

/**
 * Validating what never runs would waste most of a second, and optimising whatever gets warm would triple the work.
 * V8's flags are the whole process's, so they are put back at once.
 */
export function compileLazily(bytes: Uint8Array<ArrayBuffer>): WebAssembly.Module {
  v8().setFlagsFromString('--wasm-lazy-validation --wasm-tiering-budget=2000000000');
  try {
    return new WebAssembly.Module(bytes);
  } finally {
    v8().setFlagsFromString('--no-wasm-lazy-validation --wasm-tiering-budget=1800000');
  }
}

/** Branch hints make checked loops a third faster. Older engines read them only when asked to. */
export function enableBranchHints(): void {
  if (parseInt(process.versions.v8) < FIRST_V8_WITH_HINTS)
    v8().setFlagsFromString('--experimental-wasm-branch-hinting');
}
