// A SYCL compiler reads each source once for the host and once for the device. That takes twice as long, and only
// code that asks which pass it is in can tell, so only such code gets a second one.
import type { GuestPath } from '../../base/guest-paths';
import type { Finding } from '../../findings/finding';
import type { UserFiles } from './user-files';

const MACRO = '__SYCL_DEVICE_ONLY__';

export const DEVICE_FLAGS = ['-D', `${MACRO}=1`];

/** `consulted` are the user's paths that the host's pass looked at. */
export function needsDevicePass(
  consulted: readonly GuestPath[],
  files: UserFiles,
  defines: readonly string[],
): boolean {
  const texts = consulted.map((file) => files.at(file)).map((entry) => (entry.type === 'file' ? entry.text : ''));
  return [...texts, ...defines].some((text) => text.includes(MACRO));
}

/** What only the device's pass has to say. */
export function deviceDiagnostics(device: readonly Finding[], host: readonly Finding[]): Finding[] {
  const keyOf = ({ file, line, column, message }: Finding): string => `${file}:${line}:${column} ${message}`;
  const known = new Set(host.map(keyOf));
  return device
    .filter((finding) => !known.has(keyOf(finding)))
    .map((finding) => ({
      ...finding,
      message: `${finding.message} (when compiling for the device, with ${MACRO} defined)`,
    }));
}
