// Many files in one: their digest, the length of the index in ten digits, the index as JSON, and then their contents.
import { concatenated, latin1Text, utf8Bytes, utf8Text } from '../../base/bytes';
import type { HostPath } from '../../base/guest-paths';
import type { Platform } from '../../platform/platform';
import { bytesOf, FilePart } from './file-part';

const [DIGEST_LENGTH, DIGITS] = [64, 10];
const INDEX_START = DIGEST_LENGTH + DIGITS;

type Index = [name: string, size: number][];

export function packed(platform: Platform, files: ReadonlyMap<string, Uint8Array>): Uint8Array {
  const index = utf8Bytes(JSON.stringify([...files].map(([name, bytes]) => [name, bytes.length]) satisfies Index));
  const head = platform.digestOf(index, ...files.values()) + String(index.length).padStart(DIGITS, '0');
  return concatenated([utf8Bytes(head), index, ...files.values()]);
}

function headOf({ files }: Platform, file: HostPath): string {
  if (!files.find(file))
    throw new Error(`${file} is missing. Install SYCL Scope again, or build it with "npm run build".`);
  return latin1Text(bytesOf(new FilePart(files, file, 0, INDEX_START)));
}

export function digestOfPack(platform: Platform, file: HostPath): string {
  return headOf(platform, file).slice(0, DIGEST_LENGTH);
}

export function openPack(platform: Platform, file: HostPath): Map<string, FilePart> {
  const length = Number(headOf(platform, file).slice(DIGEST_LENGTH));
  const index = JSON.parse(utf8Text(bytesOf(new FilePart(platform.files, file, INDEX_START, length)))) as Index;
  let end = INDEX_START + length;
  return new Map(index.map(([name, size]) => [name, new FilePart(platform.files, file, (end += size) - size, size)]));
}
