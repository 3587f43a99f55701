import { grouped } from '../base/count-text';
import { attempt } from '../platform/file-system';
import type { Picture, Platform } from '../platform/platform';

/** Right answers may round differently, as may two devices. */
const TOLERANCE = 1;
const CHANNELS = 4;

/** Says how one PNG file's pixels differ from another's, if they do. */
export function pictureDifference(
  { decodePng }: Platform,
  expectedFile: Uint8Array,
  writtenFile: Uint8Array | undefined,
): string | undefined {
  if (!writtenFile) return 'The program wrote no picture.';
  const [expected, written] = [expectedFile, writtenFile].map((file) => attempt(() => decodePng(file)));
  if (!expected || !written) return `The picture of the ${written ? 'solution' : 'program'} is not a PNG file.`;
  const { width, height } = expected;
  if (written.width !== width || written.height !== height) {
    return `The picture has ${written.width} × ${written.height} pixels, but should have ${width} × ${height}.`;
  }

  const wrong = new Set<number>();
  for (let at = 0; at < expected.data.length; at++) {
    if (Math.abs(expected.data[at] - written.data[at]) > TOLERANCE) wrong.add(Math.floor(at / CHANNELS));
  }
  const [first] = wrong;
  if (first === undefined) return undefined;
  const colour = ({ data }: Picture): string =>
    `(${data.subarray(first * CHANNELS, (first + 1) * CHANNELS).join(', ')})`;
  return (
    `The picture differs in ${grouped(wrong.size)} of ${grouped(width * height)} pixels. ` +
    `The first, in row ${Math.floor(first / width)} and column ${first % width}, is ${colour(written)} ` +
    `but should be ${colour(expected)}.`
  );
}
