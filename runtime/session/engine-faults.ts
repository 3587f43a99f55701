import { setFlagsFromString } from 'node:v8';

/** Node 20's engine has the fault, and Node 22's has not. */
const FIRST_SOUND_V8 = { major: 12, minor: 4 };

/**
 * An older V8 may collect garbage in the middle of a WebAssembly loop, move the loop's instance, and then use its old
 * address, which ends the whole process. So objects may move only in collections that interrupt no code.
 */
export function avoidEngineFaults(): void {
  const [major, minor] = process.versions.v8.split('.').map(Number);
  if (major < FIRST_SOUND_V8.major || (major === FIRST_SOUND_V8.major && minor < FIRST_SOUND_V8.minor))
    setFlagsFromString('--no-compact-with-stack');
}
